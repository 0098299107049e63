import { connect, type Socket } from "node:net";
import { Kafka, logLevel, type KafkaConfig, type LogEntry } from "kafkajs";

const KEEP_ALIVE_MS = 30_000;

/**
 * A transaction that closely follows another is refused for a few milliseconds, so the first retry must be
 * quick; together they last about ten seconds. All fields are set, as NODE_ENV changes the defaults.
 */
export const RETRY = { initialRetryTime: 3, multiplier: 2, factor: 0.2, maxRetryTime: 1_000, retries: 18 };

export interface Settings {
  readonly brokers: string[];
  readonly prefix: string;
  readonly report: (entry: LogEntry) => void;
}

/** A kafkajs client whose sockets we hold, since its own `disconnect` waits for every request in flight. */
export interface Client {
  readonly kafka: Kafka;
  readonly config: KafkaConfig;
  /** Aborted by `destroy`. */
  readonly signal: AbortSignal;
  /** Fails the requests in flight and allows no new connection. */
  destroy(): void;
}

export function openClient({ brokers, report }: Settings): Client {
  const sockets = new Set<Socket>();
  const life = new AbortController();
  const config: KafkaConfig = {
    brokers,
    clientId: "laspeyres",
    connectionTimeout: 3_000,
    requestTimeout: 15_000,
    enforceRequestTimeout: true,
    retry: RETRY,
    logLevel: logLevel.WARN,
    logCreator: () => (entry) => {
      if (!life.signal.aborted) report(entry);
    },
    socketFactory({ host, port, onConnect }) {
      life.signal.throwIfAborted();
      const options = { host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };
      const socket = connect(options, onConnect).once("close", () => sockets.delete(socket));
      sockets.add(socket);
      return socket;
    },
  };
  return {
    kafka: new Kafka(config),
    config,
    signal: life.signal,
    destroy() {
      life.abort();
      // With an error, because that is what makes kafkajs reject its requests and clear its timers.
      for (const socket of sockets) socket.destroy(new Error("the client was closed"));
    },
  };
}
