import type { Admin } from "kafkajs";
import { MAX_RECORD_BYTES, type Retention, type TopicSpec } from "../log.js";
import type { Brokers } from "./brokers.js";
import { openClient, type Settings } from "./client.js";
import { hasType, rootMessage } from "./errors.js";
import { boundsOf } from "./offsets.js";
import { retry } from "./patience.js";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const UNLIMITED = -1;
const BROKER_DEFAULT = -1;
const MAX_BATCH_BYTES = MAX_RECORD_BYTES + 100_000;
const LARGEST_SEGMENT_BYTES = 2 ** 30;
const TIMEOUT_MS = 15_000;

/** Kafka deletes and compacts only closed segments, so their size and age are set to match. */
function retentionSettings(retention: Retention): Record<string, string | number> {
  switch (retention.kind) {
    case "forever":
      return { "cleanup.policy": "delete", "retention.ms": UNLIMITED, "retention.bytes": UNLIMITED };
    case "compact":
      return { "cleanup.policy": "compact", "segment.ms": HOUR_MS };
    case "window": {
      const quarter = Math.ceil((retention.bytesPerPartition ?? Infinity) / 4);
      return {
        "cleanup.policy": "delete",
        "retention.ms": Math.ceil(retention.days * DAY_MS),
        "retention.bytes": retention.bytesPerPartition ?? UNLIMITED,
        "segment.ms": DAY_MS,
        "segment.bytes": Math.min(LARGEST_SEGMENT_BYTES, Math.max(2 * MAX_BATCH_BYTES, quarter)),
      };
    }
  }
}

async function withAdmin(settings: Settings, work: (admin: Admin) => Promise<unknown>): Promise<void> {
  const client = openClient(settings);
  try {
    const admin = client.kafka.admin();
    await admin.connect();
    await work(admin);
  } finally {
    client.destroy();
  }
}

function exists(brokers: Brokers, topic: string): Promise<boolean> {
  return brokers.patiently(async () => (await brokers.lookUp(topic)) !== undefined);
}

/** The brokers hear of a change to a topic some time after the controller has confirmed it. */
function untilKnown(brokers: Brokers, check: () => Promise<unknown>): Promise<unknown> {
  return retry({ forMs: TIMEOUT_MS, when: () => true, signal: brokers.signal }, check);
}

function creationFailure(cause: unknown): Error {
  const refusals: unknown[] =
    cause instanceof Error && "errors" in cause && Array.isArray(cause.errors) ? cause.errors : [cause];
  const reasons = refusals
    .filter((refusal) => !hasType(refusal, "TOPIC_ALREADY_EXISTS"))
    .map((refusal) => {
      const topic = refusal instanceof Error && "topic" in refusal ? `${String(refusal.topic)}: ` : "";
      return topic + rootMessage(refusal);
    });
  return new Error(`could not create topics: ${reasons.join("; ")}`, { cause });
}

export async function createTopics(
  settings: Settings,
  brokers: Brokers,
  specs: readonly TopicSpec[],
): Promise<void> {
  const missing = new Map<string, TopicSpec>();
  for (const spec of specs) {
    if (!missing.has(spec.name) && !(await exists(brokers, spec.name))) missing.set(spec.name, spec);
  }
  if (missing.size === 0) return;
  const topics = [...missing.values()].map(({ name, partitions, retention }) => ({
    topic: settings.prefix + name,
    numPartitions: partitions,
    replicationFactor: BROKER_DEFAULT,
    configEntries: Object.entries({
      ...retentionSettings(retention),
      "max.message.bytes": MAX_BATCH_BYTES,
    }).map(([setting, value]) => ({ name: setting, value: String(value) })),
  }));
  await withAdmin(settings, (admin) =>
    admin.createTopics({ topics, waitForLeaders: false, timeout: TIMEOUT_MS }),
  ).catch((cause: unknown) => {
    throw creationFailure(cause);
  });
  for (const topic of missing.keys()) {
    await untilKnown(brokers, async () => {
      const partitions = (await brokers.lookUp(topic))?.keys() ?? [0];
      await boundsOf(
        brokers,
        [...partitions].map((partition) => ({ topic, partition })),
      );
    });
  }
}

export async function deleteTopics(
  settings: Settings,
  brokers: Brokers,
  names: readonly string[],
): Promise<void> {
  const present: string[] = [];
  for (const name of new Set(names)) if (await exists(brokers, name)) present.push(name);
  if (present.length === 0) return;
  const topics = present.map((name) => settings.prefix + name);
  await withAdmin(settings, (admin) => admin.deleteTopics({ topics, timeout: TIMEOUT_MS }));
  for (const name of present) {
    await untilKnown(brokers, async () => {
      if (await exists(brokers, name)) throw new Error(`topic ${name} is still there after its deletion`);
    });
  }
}
