import type { FxQuote, Quote } from "@laspeyres/market";
import type { QuoteFeed } from "../quote-feed.js";
import { type Arrivals, arrivals } from "./arrivals.js";

export interface QuoteFiles {
  readonly quotes: AsyncIterable<readonly Quote[]>;
  readonly fxQuotes: AsyncIterable<readonly FxQuote[]>;
}

interface Window {
  readonly fromMs: number;
  readonly toMs: number;
  readonly newDayMs: number;
  /** The services' clock starts here, or at the first quote if that is earlier. */
  readonly startMs: number;
  /** Nothing is fed from the first row that arrives after this. */
  readonly untilMs?: number;
}

export interface Counts {
  /** The instruments' quotes of the new day. */
  readonly newDay: number;
  /** The rows of either file that were left out. */
  readonly outside: number;
}

/** A place among one file's rows. */
class Cursor<Row extends Quote | FxQuote> {
  /** False once the file has been read through. */
  hasMore = true;
  #batch: Arrivals<Row> = { rows: [], timesMs: [] };
  #index = 0;
  readonly #batches;

  constructor(batches: AsyncIterable<readonly Row[]>) {
    this.#batches = arrivals(batches);
  }

  /** Undefined at the end of a batch. */
  get row(): Row | undefined {
    return this.#index < this.#batch.rows.length ? this.#batch.rows[this.#index] : undefined;
  }

  get arrivedMs(): number {
    return this.#batch.timesMs[this.#index] ?? NaN;
  }

  pass(): void {
    this.#index++;
  }

  async read(): Promise<void> {
    const next = await this.#batches.next();
    if (next.done) this.hasMore = false;
    else [this.#batch, this.#index] = [next.value, 0];
  }

  async close(): Promise<void> {
    await this.#batches.return(undefined);
  }
}

/** Feeds both files' quotes within the window, merged by time of arrival. */
export async function feedQuotes(
  feed: QuoteFeed,
  files: QuoteFiles,
  window: Window,
  onCommit: () => void,
): Promise<Counts> {
  const [quotes, fx] = [new Cursor(files.quotes), new Cursor(files.fxQuotes)];
  const { fromMs, toMs, newDayMs, startMs, untilMs = Infinity } = window;
  const counts = { newDay: 0, outside: 0 };
  const state = { isOver: false };
  const admit = (timeMs: number, arrivedMs: number) => {
    if (timeMs < fromMs || timeMs > toMs) {
      counts.outside++;
      return false;
    }
    if (feed.timeMs === -Infinity) feed.pass(Math.min(Math.max(arrivedMs, fromMs), startMs));
    if (arrivedMs > untilMs) state.isOver = true;
    return true;
  };
  /** Goes on until the feed is full or a file must be read, so that no row costs an `await`. */
  const feedAtHand = () => {
    while (!feed.isFull) {
      const quote = quotes.row;
      if (!quote && quotes.hasMore) return;
      if (fx.hasMore && !state.isOver) {
        const fxQuote = fx.row;
        if (!fxQuote) return;
        if (!quote || fx.arrivedMs <= quotes.arrivedMs) {
          if (admit(fxQuote.timeMs, fx.arrivedMs) && fx.arrivedMs <= untilMs)
            feed.addFx(fxQuote, fx.arrivedMs);
          fx.pass();
          continue;
        }
      }
      if (!quote) return;
      if (admit(quote.timeMs, quotes.arrivedMs)) {
        if (!state.isOver) feed.add(quote, quotes.arrivedMs);
        if (quote.timeMs >= newDayMs) counts.newDay++;
      }
      quotes.pass();
    }
  };

  try {
    for (;;) {
      feedAtHand();
      if (feed.isFull) {
        await feed.commit();
        onCommit();
      } else if (!quotes.row && quotes.hasMore) {
        if (state.isOver && counts.newDay > 0) break;
        await quotes.read();
      } else if (fx.hasMore && !state.isOver) await fx.read();
      else break;
    }
  } finally {
    await Promise.all([quotes.close(), fx.close()]);
  }
  if (feed.timeMs === -Infinity) feed.pass(startMs);
  return counts;
}
