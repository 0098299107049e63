import { type Action, type Decimal, InputError, round } from "@laspeyres/market";
import type { Valuation } from "../basket.js";
import { type Holding, ofSeries, type PerSeries } from "../state.js";

/** What one action does to an index. */
export interface Adjustment {
  /** The holdings that it changes or adds. */
  readonly holdings: readonly Holding[];
  /** The divisor stays as it is, whatever rounding does to the market value. */
  readonly neutral: boolean;
}

/** The holding at new prices, which stand until its first price on or after the ex-date. */
export function adjusted(
  holding: Holding,
  prices: PerSeries<Decimal>,
  action: Action,
  valuation: Valuation,
): Holding {
  const { decimals } = valuation.rulebook.treatment;
  return {
    ...holding,
    prices: prices.map((price) => round(price, decimals.price)),
    pricedFrom: action.exDate > holding.pricedFrom ? action.exDate : holding.pricedFrom,
  };
}

/** No company can hand out all that a share is worth: such a figure is in the wrong unit, or simply wrong. */
export function refuseExcess(holding: Holding, perShare: PerSeries<Decimal>): void {
  holding.prices.forEach((price, series) => {
    const value = ofSeries(perShare, series);
    if (value.lt(price) || value.isZero()) return;
    const [paid, worth] = [value, price].map(
      (amount) => `${amount.toSignificantDigits(12).toString()} ${holding.currency}`,
    );
    throw new InputError(
      `it hands out ${String(paid)} a share, which is not below the price of ${String(worth)}`,
    );
  });
}
