import { type Decimal, entry, type Fix, groupBy, type IsoDate, median, MINUTE_MS } from "@laspeyres/market";
import type { FixSamples, Spot } from "@laspeyres/streaming";

/** A quote older than this says nothing about the rate at the time of a sample. */
export const MAX_QUOTE_AGE_MS = MINUTE_MS;

export function pairOf({ base, quote }: { base: string; quote: string }): string {
  return `${base}/${quote}`;
}

/** The samples of one day's fix. Sources are kept apart, as their spreads differ. */
export class Sampler {
  readonly #samples = new Map<string, FixSamples & { bids: Decimal[]; asks: Decimal[] }>();

  constructor(saved: readonly FixSamples[] = []) {
    for (const samples of saved) {
      this.#samples.set(pairOf(samples) + samples.source, {
        ...samples,
        bids: [...samples.bids],
        asks: [...samples.asks],
      });
    }
  }

  get all(): FixSamples[] {
    return [...this.#samples.values()];
  }

  sample(spots: Iterable<Spot>, timeMs: number): void {
    for (const { base, quote, source, bid, ask, timeMs: quotedMs } of spots) {
      if (timeMs - quotedMs > MAX_QUOTE_AGE_MS) continue;
      const samples = entry(this.#samples, pairOf({ base, quote }) + source, () => ({
        base,
        quote,
        source,
        bids: [],
        asks: [],
      }));
      samples.bids.push(bid);
      samples.asks.push(ask);
    }
  }

  /** For each pair, the mean of the median bid and the median ask of the source with the most samples. */
  fixes(date: IsoDate): Fix[] {
    return [...groupBy(this.all, pairOf).values()].flatMap((sources) => {
      const { base, quote, bids, asks } = sources.reduce((best, other) =>
        other.bids.length > best.bids.length ? other : best,
      );
      const [bid, ask] = [median(bids), median(asks)];
      return bid && ask ? { date, base, quote, rate: bid.plus(ask).div(2) } : [];
    });
  }
}
