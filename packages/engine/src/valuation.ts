import {
  type Currency,
  type Decimal,
  entry,
  InputError,
  ProductSum,
  round,
  sum,
  timesFactor,
  ZERO,
} from "@laspeyres/market";
import type { Rounding, Rulebook } from "@laspeyres/rulebooks";
import type { Conversion } from "./conversion.js";
import { type Holding, indexShares, ofSeries, type PerSeries } from "./state.js";

/** By currency: the value of the holdings that all series price alike, and each series' value of the others. */
type Totals = ReadonlyMap<Currency, { readonly shared: ProductSum; readonly own: readonly Decimal[] }>;

const kept = new WeakMap<Iterable<Holding>, { readonly rulebook: Rulebook; totals?: Totals }>();

/** Marks a close's holdings to be summed only once: the close, the reviewer and the roll all ask what they are worth. */
export function keepingValues(rulebook: Rulebook, holdings: readonly Holding[]): readonly Holding[] {
  kept.set(holdings, { rulebook });
  return holdings;
}

/** Σ price × index shares × rate, with any dividends held as cash, in each series' currency. */
export function marketValues(
  rulebook: Rulebook,
  holdings: Iterable<Holding>,
  conversion: Conversion,
): Decimal[] {
  const memo = kept.get(holdings);
  const totals =
    memo?.rulebook === rulebook
      ? (memo.totals ??= totalsOf(rulebook, holdings))
      : totalsOf(rulebook, holdings);
  return rulebook.series.map(({ currency: to }, series) =>
    sum(
      [...totals].map(([from, { shared, own }]) =>
        timesFactor(shared.total.plus(ofSeries(own, series)), conversion.rate(from, to)),
      ),
    ),
  );
}

function totalsOf(rulebook: Rulebook, holdings: Iterable<Holding>): Totals {
  const byCurrency = new Map<Currency, { shared: ProductSum; own: Decimal[] }>();
  const empty = () => ({ shared: new ProductSum(), own: rulebook.series.map(() => ZERO) });
  let currency: Currency | undefined;
  let totals: ReturnType<typeof empty> | undefined;
  [...holdings].forEach((holding) => {
    if (!totals || holding.currency !== currency)
      totals = entry(byCurrency, (currency = holding.currency), empty);
    const shares = indexShares(holding, rulebook.treatment.decimals);
    const first = ofSeries(holding.prices, 0);
    if (!holding.cash && isAll(holding.prices, first)) {
      totals.shared.add(first, shares);
      return;
    }
    totals.own = withOwn(totals.own, holding, shares);
  });
  return byCurrency;
}

function isAll(prices: PerSeries<Decimal>, price: Decimal): boolean {
  for (let series = 1; series < prices.length; series++) if (prices[series] !== price) return false;
  return true;
}

function withOwn(totals: PerSeries<Decimal>, { prices, cash }: Holding, shares: Decimal): Decimal[] {
  return totals.map((total, series) => {
    const value = total.plus(ofSeries(prices, series).times(shares));
    return cash ? value.plus(cash[series] ?? ZERO) : value;
  });
}

/** The level as it is published. */
export function publishedLevel(marketValue: Decimal, divisor: Decimal, decimals: Rounding): string {
  return round(round(marketValue.div(divisor), decimals.level), decimals.published).toFixed(
    decimals.published,
  );
}

export function publishedLevels(
  rulebook: Rulebook,
  values: PerSeries<Decimal>,
  divisors: PerSeries<Decimal>,
): string[] {
  return values.map((value, series) =>
    publishedLevel(value, ofSeries(divisors, series), rulebook.treatment.decimals),
  );
}

export function roundDivisor(divisor: Decimal, decimals: Rounding): Decimal {
  const rounded = round(divisor, decimals.divisor);
  if (rounded.isFinite() && rounded.gt(0)) return rounded;
  throw new InputError(
    `the divisor would be ${rounded.toString()}; the basket is worth too little, so raise its shares`,
  );
}
