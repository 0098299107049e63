import { randomBytes } from "node:crypto";
import { findServers, NoServersError } from "@laspeyres/local-kafka";
import { InputError } from "@laspeyres/market";
import {
  Bus,
  kafkaLog,
  type Log,
  memoryLog,
  Metrics,
  type Surroundings,
  TOPIC_NAMES,
} from "@laspeyres/streaming";
import { destination, type Logger, pino } from "pino";
import type { KafkaFlags } from "./flags.js";
import type { Terminal } from "./terminal.js";

export function logger(level: string): Logger {
  return pino({ level, timestamp: pino.stdTimeFunctions.isoTime }, destination({ fd: 2, sync: true }));
}

/** For services that run inside a command, which reports their notices itself. */
export function embedded(bus: Bus): Surroundings {
  return { bus, clock: { kind: "data" }, logger: logger("error"), metrics: new Metrics() };
}

async function using<Resource, Result>(
  resource: Resource,
  release: (resource: Resource) => Promise<void>,
  work: (resource: Resource) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(resource);
  } finally {
    await release(resource);
  }
}

const close = (log: Log) => log.close();

/** The installation that LASPEYRES_BROKERS and LASPEYRES_REGISTRY name. */
export async function withInstallation<Result>(
  { prefix, shards, quotePartitions }: KafkaFlags,
  warn: (message: string) => void,
  work: (bus: Bus) => Promise<Result>,
): Promise<Result> {
  const { LASPEYRES_BROKERS: brokers, LASPEYRES_REGISTRY: registry } = process.env;
  if (!brokers || !registry) {
    throw new InputError(
      "set LASPEYRES_BROKERS (host:port) and LASPEYRES_REGISTRY (a URL); `laspeyres servers` starts local ones",
    );
  }
  const log = await kafkaLog({
    brokers: brokers.split(",").map((broker) => broker.trim()),
    registry,
    prefix,
    warn,
  });
  return using(log, close, async () => work(await Bus.open(log, { indexShards: shards, quotePartitions })));
}

export async function withServers<Result>(
  terminal: Terminal,
  work: (servers: Awaited<ReturnType<typeof findServers>>) => Promise<Result>,
): Promise<Result> {
  const servers = await findServers({ progress: terminal.say }).catch((error: unknown) => {
    throw error instanceof NoServersError ? new InputError(error.message) : error;
  });
  return using(servers, () => servers.stop(), work);
}

/** A log for one run. On Kafka its topics have names of their own, and are deleted afterwards. */
export async function withScratchLog<Result>(
  onKafka: boolean,
  terminal: Terminal,
  work: (bus: Bus) => Promise<Result>,
): Promise<Result> {
  const open = async (log: Log) => work(await Bus.open(log, { indexShards: 1, quotePartitions: 1 }));
  if (!onKafka) return using(memoryLog(), close, open);
  return withServers(terminal, async ({ brokers, registry }) => {
    const prefix = `laspeyres-${randomBytes(4).toString("hex")}.`;
    const log = await kafkaLog({ brokers, registry, prefix, warn: (message) => terminal.warn(message) });
    terminal.say(`Using Kafka at ${brokers.join(",")}, with topics that start with ${prefix}`);
    return using(log, close, () => using(log, () => log.deleteTopics(TOPIC_NAMES), open));
  });
}
