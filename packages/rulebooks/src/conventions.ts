/** How many decimals each quantity keeps. One left out keeps them all. */
export interface Rounding {
  /** The level as calculated; it is rounded again to `published`. */
  readonly level: number;
  readonly published: number;
  readonly divisor?: number;
  /** As quoted, and after each adjustment. */
  readonly price?: number;
  readonly freeFloat?: number;
  /** Between major currencies. */
  readonly fx?: number;
  readonly capFactor?: number;
  readonly indexShares?: number;
}

/** The switches in which index providers differ. The engine reads these, and never a provider's name. */
export interface Treatment {
  readonly decimals: Rounding;
  /** In a price series. */
  readonly specialDividend: "gross" | "net" | "ignored";
  /** In a price series. */
  readonly capitalRepayment: "applied" | "ignored";
  readonly spinOff: "add-at-price" | "add-at-zero" | "drop";
  /** What absorbs a split: the index shares, or the divisor as in a price-weighted index. */
  readonly shareRatio: "shares" | "divisor";
  /** A regular dividend is reinvested at the open of its ex-date, or held as cash until that day's close. */
  readonly reinvest: "open" | "close";
}

const PLAIN: Treatment = {
  decimals: { level: 2, published: 2 },
  specialDividend: "gross",
  capitalRepayment: "applied",
  spinOff: "add-at-price",
  shareRatio: "shares",
  reinvest: "open",
};

export const CONVENTION_NAMES = ["plain", "bita", "marketvector", "solactive", "index-research"] as const;
export type ConventionName = (typeof CONVENTION_NAMES)[number];

export const CONVENTIONS: Readonly<Record<ConventionName, Treatment>> = {
  plain: PLAIN,
  bita: { ...PLAIN, decimals: { level: 13, published: 2 } },
  marketvector: {
    ...PLAIN,
    decimals: { level: 2, published: 2, divisor: 6, price: 4, freeFloat: 2, fx: 12, capFactor: 16 },
    specialDividend: "net",
    spinOff: "add-at-zero",
  },
  solactive: { ...PLAIN, decimals: { level: 2, published: 2, divisor: 6, indexShares: 6 } },
  "index-research": { ...PLAIN, specialDividend: "ignored", capitalRepayment: "ignored" },
};
