import type { Currency } from "./currency.js";

export const QUOTE_KINDS = ["trade", "quote", "close"] as const;

/** What a feed says about an instrument, before any check. Prices are decimal text, as the feed wrote them. */
export interface Quote {
  readonly timeMs: number;
  readonly id: string;
  readonly kind: (typeof QUOTE_KINDS)[number];
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  /** Any sale condition keeps a trade from setting the price. */
  readonly condition?: string;
}

export interface FxQuote {
  readonly timeMs: number;
  readonly base: Currency;
  readonly quote: Currency;
  readonly bid?: string;
  readonly ask?: string;
  readonly source?: string;
}
