import { type Currency, type Decimal, entry, InputError, round, sum, ZERO } from "@laspeyres/market";
import type { Rounding, Rulebook } from "@laspeyres/rulebooks";
import type { Conversion } from "./conversion.js";
import { type Holding, indexShares, ofSeries, type PerSeries } from "./state.js";

/** Σ price × index shares × rate, with any dividends held as cash, in each series' currency. */
export function marketValues(
  rulebook: Rulebook,
  holdings: Iterable<Holding>,
  conversion: Conversion,
): Decimal[] {
  const byCurrency = new Map<Currency, { shared: Decimal; own: Decimal[] }>();
  for (const holding of holdings) {
    const totals = entry(byCurrency, holding.currency, () => ({
      shared: ZERO,
      own: rulebook.series.map(() => ZERO),
    }));
    const shares = indexShares(holding, rulebook.treatment.decimals);
    const first = ofSeries(holding.prices, 0);
    if (!holding.cash && holding.prices.every((price) => price === first)) {
      totals.shared = totals.shared.plus(first.times(shares));
      continue;
    }
    totals.own = totals.own.map((total, series) =>
      total.plus(ofSeries(holding.prices, series).times(shares)).plus(holding.cash?.[series] ?? ZERO),
    );
  }
  return rulebook.series.map(({ currency: to }, series) =>
    sum(
      [...byCurrency].map(([from, { shared, own }]) =>
        shared.plus(ofSeries(own, series)).times(conversion.rate(from, to)),
      ),
    ),
  );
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
