import type { FxQuote, Quote } from "@laspeyres/market";
import type { Bus, OutgoingRecord, Runtime, Writer } from "@laspeyres/streaming";

const QUOTES_PER_BATCH = 1000;
const BYTES_PER_COMMIT = 500_000;
/** How many commits the feed may be ahead of the slowest service. It bounds the memory of a replay. */
const COMMITS_AHEAD = 4;

/** Writes quotes to `quotes.raw` on the data's own clock, no faster than the services use them. */
export class QuoteFeed {
  /** The arrival time of the latest quote. One that is out of order arrives late, at this time. */
  timeMs = -Infinity;
  #stepEndMs = -Infinity;
  #quotes: Quote[] = [];
  #fxQuotes: FxQuote[] = [];
  #records: OutgoingRecord[] = [];
  #bytes = 0;
  /** The time that each recent commit lets the services reach. */
  readonly #sealedMs: number[] = [];

  constructor(
    private readonly bus: Bus,
    private readonly writer: Writer,
    private readonly runtime: Runtime,
    private readonly settings: { readonly feed: string; readonly stepMs: number },
  ) {}

  get isFull(): boolean {
    return this.#bytes >= BYTES_PER_COMMIT;
  }

  add(quote: Quote, arrivedMs = quote.timeMs): void {
    this.#arrive(arrivedMs);
    this.#quotes.push(quote);
  }

  addFx(quote: FxQuote, arrivedMs = quote.timeMs): void {
    this.#arrive(arrivedMs);
    this.#fxQuotes.push(quote);
  }

  /** Says that nothing more will arrive before `timeMs`. */
  pass(timeMs: number): void {
    if (this.#quotes.length + this.#fxQuotes.length > 0) this.#endBatch();
    this.#reach(timeMs);
    this.#endBatch();
  }

  async commit(): Promise<void> {
    const { stepMs } = this.settings;
    this.#endBatch();
    const records = this.#records;
    [this.#records, this.#bytes] = [[], 0];
    await this.writer.commit(records);
    this.#sealedMs.push((Math.ceil(this.timeMs / stepMs) - 1) * stepMs);
    const awaitedMs = this.#sealedMs.length > COMMITS_AHEAD ? this.#sealedMs.shift() : undefined;
    // Before its first step a service has no time to report, however much of that step it has read.
    if (awaitedMs !== undefined && awaitedMs < (this.#sealedMs.at(-1) ?? 0))
      await this.runtime.until(() => this.runtime.reachedMs >= awaitedMs);
  }

  /** A batch counts from its own time, so it must not hold quotes of two steps. */
  #arrive(timeMs: number): void {
    const count = this.#quotes.length + this.#fxQuotes.length;
    if (count >= QUOTES_PER_BATCH || (count > 0 && timeMs > this.#stepEndMs)) this.#endBatch();
    this.#reach(timeMs);
  }

  #reach(timeMs: number): void {
    const { stepMs } = this.settings;
    if (timeMs > this.timeMs) this.timeMs = timeMs;
    if (timeMs > this.#stepEndMs) this.#stepEndMs = Math.ceil(timeMs / stepMs) * stepMs;
  }

  #endBatch(): void {
    const record = this.bus.record("quotes.raw", {
      feed: this.settings.feed,
      timeMs: this.timeMs,
      quotes: this.#quotes,
      fxQuotes: this.#fxQuotes,
      messages: [],
    });
    this.#records.push(record);
    this.#bytes += record.value?.length ?? 0;
    [this.#quotes, this.#fxQuotes] = [[], []];
  }
}
