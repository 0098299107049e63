// The feed of every contender. Each batch is encoded once; sending it again only patches in its time and cents.
import { setTimeout as sleep } from "node:timers/promises";
import kafkajs from "kafkajs";
import { bus, settings, stocks } from "./child.js";
import { batchesPerSweep, penniesOf, timeOfBatch } from "./universe.js";

const SEND_EVERY_MS = 10;
const BATCHES_PER_SEND = 100;
/** Any time from 1971 to 2039 takes this many bytes in Avro. */
const TIME_BYTES = 6;

const { size, connection, offsetMs } = settings;

const count = batchesPerSweep(size);
const DIGITS = Array.from({ length: 100 }, (_, cents) =>
  Buffer.from(String(cents).padStart(2, "0")).readUInt16BE(),
);

function avroTime(timeMs) {
  const digit = (at) => Math.floor((timeMs * 2) / 128 ** at) % 128;
  return Buffer.from(Array.from({ length: TIME_BYTES }, (_, at) => digit(at) + (at < TIME_BYTES - 1) * 128));
}

function offsetsOf(bytes, mark) {
  const found = [];
  for (let at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, at + 1)) found.push(at);
  return found;
}

const templates = Array.from({ length: count }, (_, group) => {
  const timeMs = 1e12;
  const slots = [...stocks.keys()].filter((slot) => slot % count === group);
  const quotes = slots.map((slot) => {
    const { id, cents } = stocks[slot];
    return { id, kind: "trade", timeMs, price: `${Math.floor(cents / 100)}.##` };
  });
  const bytes = bus.codec.encode("quotes.raw", { feed: "bench", timeMs, quotes });
  return { bytes, slots, times: offsetsOf(bytes, avroTime(timeMs)), cents: offsetsOf(bytes, "##") };
});

function encode(batch, timeMs) {
  const { bytes, slots, times, cents } = templates[batch % count];
  const [value, time, sweep] = [Buffer.from(bytes), avroTime(timeMs), Math.floor(batch / count)];
  const view = new DataView(value.buffer, value.byteOffset, value.length);
  const [head, tail] = [time.readInt32BE(), time.readUInt16BE(4)];
  for (const at of times) {
    view.setInt32(at, head);
    view.setUint16(at + 4, tail);
  }
  for (let at = 0; at < cents.length; at++) view.setUint16(cents[at], DIGITS[penniesOf(slots[at], sweep)]);
  return value;
}

const kafka = new kafkajs.Kafka({ brokers: connection.brokers, logLevel: kafkajs.logLevel.NOTHING });
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
await producer.connect();

const load = { startMs: Date.now() + offsetMs, rate: settings.rate };
process.send(load);
for (let batch = 0; ;) {
  const [nowMs, messages] = [Date.now() + offsetMs, []];
  for (; messages.length < BATCHES_PER_SEND && timeOfBatch(batch, load, size) <= nowMs; batch++)
    messages.push({ partition: 0, value: encode(batch, timeOfBatch(batch, load, size)) });
  if (messages.length > 0) await producer.send({ topic: `${connection.prefix}quotes.raw`, messages });
  if (messages.length < BATCHES_PER_SEND) await sleep(SEND_EVERY_MS - (Date.now() % SEND_EVERY_MS));
}
