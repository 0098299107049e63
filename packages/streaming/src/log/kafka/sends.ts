import type { OutgoingRecord, Place } from "../log.js";
import { placeName, recordBytes } from "../record-checks.js";

/** Under a broker's default limit, in case someone else created the topic. A larger record goes alone. */
const BYTES_PER_SEND = 900_000;
/** The time that kafkajs takes to group a send grows with the square of its records. */
const RECORDS_PER_SEND = 1_000;
const FRAMING_BYTES_PER_RECORD = 32;

export interface Send extends Place {
  readonly records: OutgoingRecord[];
  bytes: number;
}

/**
 * Cuts a commit into sends, in order within each partition. kafkajs never splits a send, and when it retries
 * one that spans several brokers it can drop or repeat records; so each covers one partition.
 */
export function planSends(records: readonly OutgoingRecord[]): Send[] {
  const sends: Send[] = [];
  const filling = new Map<string, Send>();
  for (const record of records) {
    const bytes = recordBytes(record) + FRAMING_BYTES_PER_RECORD;
    const name = placeName(record);
    let send = filling.get(name);
    if (
      send === undefined ||
      send.bytes + bytes > BYTES_PER_SEND ||
      send.records.length === RECORDS_PER_SEND
    ) {
      send = { topic: record.topic, partition: record.partition, records: [], bytes: 0 };
      filling.set(name, send);
      sends.push(send);
    }
    send.records.push(record);
    send.bytes += bytes;
  }
  return sends;
}
