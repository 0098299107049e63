import type { Log } from "../log.js";
import { OpenHandles } from "../open-handles.js";
import { Brokers } from "./brokers.js";
import { kafkaClaim } from "./claim.js";
import type { Settings } from "./client.js";
import { rootMessage } from "./errors.js";
import { stopIdleTimers } from "./idle-timer.js";
import { boundsOf } from "./offsets.js";
import { retry, settleWithin } from "./patience.js";
import { kafkaReader } from "./reader.js";
import { checkRegistry, kafkaRegistry } from "./registry.js";
import { createTopics, deleteTopics } from "./topics.js";
import { warningFilter } from "./warnings.js";
import { kafkaWriter } from "./writer.js";

const KEEP_TRYING_MS = 4_000;
const REGISTRY_ANSWER_MS = 4_000;
const START_WITHIN_MS = 9_500;

export interface KafkaLogOptions {
  readonly brokers: string[];
  /** The URL of a registry that speaks Confluent's API. */
  readonly registry: string;
  /** Goes before every topic, subject, group and transactional id. */
  readonly prefix: string;
  readonly warn?: (message: string) => void;
}

/** Why a server cannot be reached, if it cannot. */
async function obstacle(name: string, signal: AbortSignal, attempt: () => Promise<void>): Promise<string[]> {
  let reasons = ["no answer"];
  const attempts = retry({ forMs: KEEP_TRYING_MS, when: () => true, signal }, attempt).then(
    () => (reasons = []),
    (error: unknown) => (reasons = [rootMessage(error)]),
  );
  await settleWithin(START_WITHIN_MS, attempts);
  return reasons.map((reason) => `cannot reach ${name}: ${reason}`);
}

/** The log on Kafka and a schema registry. Resolves once both have answered. */
export async function kafkaLog(options: KafkaLogOptions): Promise<Log> {
  stopIdleTimers();
  const registry = options.registry.replace(/\/+$/, "");
  let started = false;
  const settings: Settings = {
    brokers: options.brokers,
    prefix: options.prefix,
    // Before the start, the one error below says it all.
    report: warningFilter((message) => (started ? options.warn?.(message) : undefined)),
  };
  const brokers = new Brokers(settings);
  const obstacles = await Promise.all([
    obstacle(`Kafka at ${options.brokers.join(", ")}`, brokers.signal, () => brokers.connect()),
    obstacle(`the schema registry at ${registry}`, brokers.signal, () =>
      checkRegistry(registry, REGISTRY_ANSWER_MS),
    ),
  ]);
  if (obstacles.flat().length > 0) {
    brokers.close();
    throw new Error(obstacles.flat().join("; "));
  }
  started = true;

  const handles = new OpenHandles();
  return {
    registry: kafkaRegistry(registry, options.prefix, brokers.signal),
    createTopics: (specs) => createTopics(settings, brokers, specs),
    deleteTopics: (names) => deleteTopics(settings, brokers, names),
    partitionCount: (topic) => brokers.patiently(async () => (await brokers.lookUp(topic))?.size),
    bounds: (places) => boundsOf(brokers, places),
    read: (from, handlers) => handles.open(() => kafkaReader(settings, from, handlers)),
    writer: (id) => handles.open(() => brokers.patiently(() => kafkaWriter(settings, brokers, id))),
    claim: (group, topic, handlers) =>
      handles.open(async () => {
        await brokers.patiently(() => brokers.byLeader([{ topic, partition: 0 }]));
        // kafkajs gives up on a join at once, even while a new broker is still loading its groups.
        return brokers.patiently(() => kafkaClaim(settings, group, topic, handlers));
      }),
    async close() {
      await handles.closeAll();
      brokers.close();
    },
  };
}
