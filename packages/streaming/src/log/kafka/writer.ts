import { setTimeout as sleep } from "node:timers/promises";
import kafkajs, { type Transaction } from "kafkajs";
import { guardedWriter } from "../guarded-writer.js";
import { FencedError, type OutgoingRecord, type Position, type Writer } from "../log.js";
import { placeName } from "../record-checks.js";
import type { Brokers } from "./brokers.js";
import { openClient, RETRY, type Settings } from "./client.js";
import { hasType, rootMessage } from "./errors.js";
import { offsetsAt } from "./offsets.js";
import { settleWithin } from "./patience.js";
import { planSends, type Send } from "./sends.js";

/** How long a crashed writer that nobody replaces can hold up the readers of its partitions. */
const TRANSACTION_TIMEOUT_MS = 20_000;
const VISIBLE_WITHIN_MS = 45_000;
const LONGEST_POLL_GAP_MS = 100;
const WIND_DOWN_MS = 2_000;

/** Returns the position of the last record. */
async function write(transaction: Transaction, prefix: string, send: Send): Promise<Position> {
  const { topic, partition, records } = send;
  const messages = records.map(({ key, value }) => ({ partition, key, value }));
  const [receipt] = await transaction.send({ topic: prefix + topic, acks: -1, messages });
  if (receipt?.partition !== partition || receipt.errorCode !== 0 || receipt.baseOffset === undefined) {
    throw new Error(`${placeName(send)}: the broker did not acknowledge ${records.length} records`);
  }
  return { topic, partition, offset: Number(receipt.baseOffset) + records.length - 1 };
}

/** Kafka confirms a commit before it marks the partitions, and until then their bounds leave it out. */
async function waitUntilVisible(brokers: Brokers, written: readonly Position[]): Promise<void> {
  const deadline = performance.now() + VISIBLE_WITHIN_MS;
  for (let polls = 0; ; polls++) {
    const end = await offsetsAt("end", brokers, written);
    const hidden = written.find((position) => end(position) <= position.offset);
    if (hidden === undefined) return;
    if (performance.now() > deadline) {
      throw new Error(`${placeName(hidden)}: another producer's open transaction hides a commit`);
    }
    await sleep(Math.min(1 + polls, LONGEST_POLL_GAP_MS), undefined, { signal: brokers.signal });
  }
}

export async function kafkaWriter(settings: Settings, brokers: Brokers, id: string): Promise<Writer> {
  const client = openClient(settings);
  const producer = client.kafka.producer({
    transactionalId: settings.prefix + id,
    transactionTimeout: TRANSACTION_TIMEOUT_MS,
    allowAutoTopicCreation: false,
    // Every record names its partition; choosing a partitioner only silences a warning.
    createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    retry: RETRY,
  });
  let committing: Promise<void> = Promise.resolve();

  async function transact(sends: readonly Send[]): Promise<Position[]> {
    const transaction = await producer.transaction();
    try {
      const written: Position[] = [];
      // In turn: kafkajs rewinds its sequence numbers on an error, which is safe only with one send in flight.
      for (const send of sends) written.push(await write(transaction, settings.prefix, send));
      await transaction.commit();
      return written;
    } catch (cause) {
      const fenced = hasType(cause, "INVALID_PRODUCER_EPOCH");
      // Spares readers the wait for the transaction to time out.
      if (!fenced) await settleWithin(WIND_DOWN_MS, transaction.abort());
      client.destroy();
      if (fenced)
        throw new FencedError(`a newer writer has taken the id ${id}, or its commit timed out`, { cause });
      throw new Error(`writer ${id} could not commit: ${rootMessage(cause)}`, { cause });
    }
  }

  async function commit(records: readonly OutgoingRecord[]): Promise<void> {
    if (records.length === 0) return;
    const sends = planSends(records);
    // kafkajs silently drops what is sent to a partition that does not exist.
    await brokers.patiently(() => brokers.byLeader(sends));
    await waitUntilVisible(brokers, await transact(sends));
  }

  try {
    await producer.connect();
    // Connecting fences nobody; beginning the first transaction does.
    await (await producer.transaction()).abort();
  } catch (cause) {
    client.destroy();
    throw new Error(`writer ${id} could not start: ${rootMessage(cause)}`, { cause });
  }
  return guardedWriter(id, {
    commit: (records) => (committing = commit(records)),
    async close() {
      await settleWithin(WIND_DOWN_MS, committing);
      client.destroy();
    },
  });
}
