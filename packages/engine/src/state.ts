import { type Currency, type Decimal, type IsoDate, known, round } from "@laspeyres/market";
import type { Rounding } from "@laspeyres/rulebooks";

/** One value for each series of an index, in the rulebook's order. */
export type PerSeries<Value> = readonly Value[];

export function ofSeries<Value>(values: PerSeries<Value>, series: number): Value {
  return known(values[series], "a series' value");
}

/** A member of an index. Its series share the shares and factors; each has its own adjusted price. */
export interface Holding {
  readonly id: string;
  readonly currency: Currency;
  readonly shares: Decimal;
  readonly freeFloat: Decimal;
  readonly capFactor: Decimal;
  /** The last close, adjusted for every action since. */
  readonly prices: PerSeries<Decimal>;
  /** The first local date whose price replaces `prices`. An earlier one is older, or from before an ex-date. */
  readonly pricedFrom: IsoDate;
  /** Dividends on the whole holding that wait to be reinvested at the close, in the holding's currency. */
  readonly cash?: PerSeries<Decimal>;
  /** What a spun-off company that joined at zero is worth at a close, until it first trades. */
  readonly indicativePrice?: Decimal;
}

export function indexShares({ shares, freeFloat, capFactor }: Holding, decimals: Rounding): Decimal {
  return round(shares.times(freeFloat).times(capFactor), decimals.indexShares);
}

/** An index on a calculation day, after the roll into it and before its close. */
export interface OpenDay {
  readonly date: IsoDate;
  readonly holdings: readonly Holding[];
  readonly divisors: PerSeries<Decimal>;
}

export interface AppliedRate {
  readonly from: Currency;
  readonly to: Currency;
  readonly rate: Decimal;
}

/** An index at its close. This and the market's data are all that the next day depends on. */
export interface ClosedDay extends OpenDay {
  /** The rates that gave the close. The roll uses the same ones, even if a better fix has arrived since. */
  readonly rates: readonly AppliedRate[];
}

/** Something that a person should look at, though the level could be calculated. */
export interface Warning {
  readonly kind: "missing-close" | "missing-fix" | "large-move" | "composition-date";
  readonly message: string;
}
