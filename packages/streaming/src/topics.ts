import type { Log, Retention, TopicSpec } from "./log/log.js";
import type { Messages } from "./messages.generated.js";

/** How many ways the work is split. The topics' partition counts are the only record of it. */
export interface Layout {
  readonly quotePartitions: number;
  readonly indexShards: number;
}

/** `writers` gives each transactional writer a partition of its own; see `writerPartition`. */
type Spread = "one" | "quotes" | "indices" | "writers";

const FOREVER: Retention = { kind: "forever" };
const COMPACT: Retention = { kind: "compact" };
const MONTH: Retention = { kind: "window", days: 30 };
const RAW: Retention = { kind: "window", days: 3, bytesPerPartition: 10_000_000_000 };

function topic<Message extends keyof Messages>(message: Message, spread: Spread, retention: Retention) {
  return { message, spread, retention };
}

export const TOPICS = {
  reference: topic("ReferenceUpdate", "one", FOREVER),
  rulebooks: topic("IndexDefinition", "indices", FOREVER),
  "prices.supplied": topic("SuppliedCloses", "one", FOREVER),
  "fx.supplied": topic("SuppliedFixes", "one", FOREVER),
  "actions.raw": topic("Announcement", "one", FOREVER),
  "quotes.raw": topic("QuoteBatch", "quotes", RAW),
  "quotes.rejected": topic("RejectedQuotes", "quotes", RAW),
  prices: topic("PriceFrame", "quotes", MONTH),
  "fx.quotes": topic("FxFrame", "quotes", MONTH),
  "fx.rates": topic("FxRates", "one", MONTH),
  actions: topic("ActionUpdates", "one", FOREVER),
  "market.status": topic("MarketStatus", "one", MONTH),
  levels: topic("Levels", "indices", MONTH),
  ticks: topic("Tick", "indices", MONTH),
  closes: topic("Close", "indices", FOREVER),
  journal: topic("Journal", "indices", FOREVER),
  baskets: topic("Basket", "indices", COMPACT),
  notices: topic("Notice", "writers", FOREVER),
  rejects: topic("RejectedRecord", "writers", MONTH),
  checkpoints: topic("Checkpoint", "writers", COMPACT),
  "state.quote-normalizer": topic("NormalizerState", "quotes", COMPACT),
  "state.fx-fixer": topic("FixerState", "one", COMPACT),
  "state.corporate-action-processor": topic("ActionState", "one", COMPACT),
  "state.index-calculator": topic("IndexState", "indices", COMPACT),
} as const;

export type TopicName = keyof typeof TOPICS;
export type MessageOf<Topic extends TopicName> = Messages[(typeof TOPICS)[Topic]["message"]];
export const TOPIC_NAMES = Object.keys(TOPICS) as TopicName[];

/** Stored data depends on these numbers: add a service with a free one, and never change one. */
const WRITER_SLOTS = {
  "quote-normalizer": 0,
  "index-calculator": 1,
  "fx-fixer": 2,
  "corporate-action-processor": 3,
  "disruption-monitor": 4,
};
const SLOTS_PER_SHARD = 8;

export type WriterName = keyof typeof WRITER_SLOTS;

/** kafkajs shows aborted records when two producers' transactions overlap on a partition, so none is shared. */
export function writerPartition(service: WriterName, shard: number): number {
  return shard * SLOTS_PER_SHARD + WRITER_SLOTS[service];
}

export function partitionCount(name: TopicName, { quotePartitions, indexShards }: Layout): number {
  const writers = Math.max(quotePartitions, indexShards) * SLOTS_PER_SHARD;
  return { one: 1, quotes: quotePartitions, indices: indexShards, writers }[TOPICS[name].spread];
}

/** Creates the topics that are missing. Where some exist, their layout stands and `wanted` is ignored. */
export async function ensureTopics(log: Log, wanted: Layout): Promise<Layout> {
  const spec = (name: TopicName, layout: Layout): TopicSpec => ({
    name,
    partitions: partitionCount(name, layout),
    retention: TOPICS[name].retention,
  });
  // These two settle the layout, even when processes that want different ones start together.
  await log.createTopics([spec("quotes.raw", wanted), spec("rulebooks", wanted)]);
  const layout = {
    quotePartitions: (await log.partitionCount("quotes.raw")) ?? wanted.quotePartitions,
    indexShards: (await log.partitionCount("rulebooks")) ?? wanted.indexShards,
  };
  await log.createTopics(TOPIC_NAMES.map((name) => spec(name, layout)));
  return layout;
}
