import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@laspeyres/market";
import { FencedError } from "../log/log.js";
import type { Service } from "./service.js";
import { type Surroundings, Task } from "./task.js";

const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;
/** Long enough for a member that was fenced to hear from its group, so that it does not fence the new owner. */
const FENCED_BACKOFF_MS = 3000;
/** A task that lived this long was healthy, and its failure starts a new count. */
const STABLE_MS = 30_000;
const MAX_FAILURES = 3;
const MAX_SILENCE_MS = 120_000;

/** Keeps one shard running: a task that fails is replaced by one that restores from the log. */
export class Supervisor {
  #task: Task | undefined;
  #failures = 0;
  #lastFailure = "";
  #startedAtMs = 0;
  readonly #stopping = new AbortController();
  readonly #done: Promise<void>;

  constructor(
    private readonly service: Service,
    readonly shard: number,
    private readonly surroundings: Surroundings,
  ) {
    this.#done = this.#supervise();
  }

  get isReady(): boolean {
    return this.#task?.isReady ?? false;
  }

  get reachedMs(): number {
    return this.#task?.reachedMs ?? -Infinity;
  }

  /** Why it is not making progress, if it is not. */
  get fault(): string | undefined {
    const name = `${this.service.name} shard ${this.shard}`;
    if (this.#failures >= MAX_FAILURES && !this.#isStable)
      return `${name} keeps failing: ${this.#lastFailure}`;
    const silenceMs = Date.now() - (this.#task?.activeAtMs ?? Date.now());
    return silenceMs > MAX_SILENCE_MS
      ? `${name} has been stuck for ${Math.round(silenceMs / 1000)} s`
      : undefined;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#task?.stop();
    await this.#done;
  }

  get #isStable(): boolean {
    return this.isReady && Date.now() - this.#startedAtMs > STABLE_MS;
  }

  async #supervise(): Promise<void> {
    const { service, shard } = this;
    const { signal } = this.#stopping;
    const logger = this.surroundings.logger.child({ service: service.name, shard });
    const restores = this.surroundings.metrics.counter(
      "restores_total",
      "Times a shard was started from the log",
      ["service"],
    );
    while (!signal.aborted) {
      this.#startedAtMs = Date.now();
      try {
        logger.info("restoring");
        restores.inc({ service: service.name });
        this.#task = new Task(service, shard, { ...this.surroundings, logger });
        await this.#task.run();
      } catch (error) {
        const wasStable = (this.#task?.activeAtMs ?? 0) - this.#startedAtMs > STABLE_MS;
        this.#failures = wasStable ? 1 : this.#failures + 1;
        this.#lastFailure = messageOf(error);
        if (error instanceof FencedError) logger.warn("another process has taken this shard");
        else logger.error({ err: error }, "the shard failed, and will be restored");
        const backoffMs = Math.min(FIRST_BACKOFF_MS * 2 ** (this.#failures - 1), MAX_BACKOFF_MS);
        await sleep(error instanceof FencedError ? FENCED_BACKOFF_MS : backoffMs, undefined, {
          signal,
        }).catch(() => undefined);
      }
    }
  }
}
