import type { FxQuote, Quote } from "@laspeyres/market";
import type { QuoteFeed } from "../quote-feed.js";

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
}

/** Feeds both files' quotes within the window, merged by time. Counts the instruments' quotes of the new day. */
export async function feedQuotes(
  feed: QuoteFeed,
  files: QuoteFiles,
  window: Window,
  onCommit: () => void,
): Promise<number> {
  const fx = files.fxQuotes[Symbol.asyncIterator]();
  let [fxBatch, fxIndex, hasMoreFx, count] = [[] as readonly FxQuote[], 0, true, 0];
  const admit = ({ timeMs }: { timeMs: number }) => {
    if (timeMs < window.fromMs || timeMs > window.toMs) return false;
    if (feed.timeMs === -Infinity) feed.pass(Math.min(timeMs, window.startMs));
    return true;
  };
  const commit = async () => {
    await feed.commit();
    onCommit();
  };
  async function feedFxThrough(timeMs: number): Promise<void> {
    while (hasMoreFx) {
      const quote = fxBatch[fxIndex];
      if (quote && quote.timeMs > timeMs) return;
      if (quote) {
        fxIndex++;
        if (admit(quote)) feed.addFx(quote);
        if (feed.isFull) await commit();
        continue;
      }
      const next = await fx.next();
      [fxBatch, fxIndex, hasMoreFx] = [next.done ? [] : next.value, 0, !next.done];
    }
  }
  const isFxDue = (timeMs: number) => hasMoreFx && (fxBatch[fxIndex]?.timeMs ?? -Infinity) <= timeMs;

  try {
    for await (const batch of files.quotes) {
      for (const quote of batch) {
        if (isFxDue(quote.timeMs)) await feedFxThrough(quote.timeMs);
        if (!admit(quote)) continue;
        feed.add(quote);
        if (quote.timeMs >= window.newDayMs) count++;
        if (feed.isFull) await commit();
      }
    }
    await feedFxThrough(Infinity);
  } finally {
    await fx.return?.();
  }
  if (feed.timeMs === -Infinity) feed.pass(window.startMs);
  return count;
}
