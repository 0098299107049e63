import { type Composition, type Decimal, type IsoDate, type MarketData, sum, ZERO } from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import type { Adjustment } from "./actions/adjustment.js";
import { adjustmentFor } from "./actions/apply-action.js";
import { basketOf, type Valuation } from "./basket.js";
import { lackingClose, listOf } from "./close.js";
import { Conversion } from "./conversion.js";
import {
  type ClosedDay,
  type Holding,
  ofSeries,
  type OpenDay,
  type PerSeries,
  type Warning,
} from "./state.js";
import { marketValues, roundDivisor } from "./valuation.js";

/** One event's effect on one series. The divisors are those of the whole roll, which rounds only once. */
export interface JournalEntry {
  /** The calculation day on which it takes effect. */
  readonly date: IsoDate;
  readonly series: string;
  /** The instrument; empty for a new composition. */
  readonly id: string;
  readonly event: string;
  readonly marketValueChange: Decimal;
  readonly divisorBefore: Decimal;
  readonly divisorAfter: Decimal;
}

export interface Opening {
  readonly open: OpenDay;
  readonly journal: readonly JournalEntry[];
  readonly warnings: readonly Warning[];
}

interface Step {
  readonly id: string;
  readonly event: string;
  /** Undefined in a series that the step does not touch. */
  readonly changes: PerSeries<Decimal | undefined>;
}

/**
 * Carries a closed day into the calculation day `date`: held dividends are reinvested, a composition due
 * replaces the basket, and the actions that go ex apply. The divisor absorbs the change in market value.
 */
export function roll(
  rulebook: Rulebook,
  closed: ClosedDay,
  date: IsoDate,
  compositions: readonly Composition[],
  market: MarketData,
): Opening {
  const conversion = new Conversion(
    market.fixes.on(closed.date),
    closed.date,
    rulebook.treatment.decimals.fx,
    closed.rates,
  );
  const valuation = { rulebook, market, date: closed.date, conversion };
  let closingValues: Decimal[] | undefined;
  const valuesAtClose = () => (closingValues ??= marketValues(rulebook, closed.holdings, conversion));

  const steps = closed.holdings.flatMap((holding) => reinvestment(holding, valuation));
  let holdings = new Map(closed.holdings.map((holding) => [holding.id, withoutCash(holding)]));
  const warnings: Warning[] = [];
  const composition = compositions.findLast((due) => due.date >= closed.date && due.date < date);
  if (composition) {
    const basket = basketOf(composition, holdings, ofSeries(valuesAtClose(), 0), valuation);
    steps.push({
      id: "",
      event: "composition",
      changes: changeInValue([...holdings.values()], basket, valuation),
    });
    warnings.push(
      ...staleEntrants(
        basket.filter(({ id }) => !holdings.has(id)),
        valuation,
      ),
    );
    holdings = new Map(basket.map((holding) => [holding.id, holding]));
    if (composition.date > closed.date) {
      const message = `the composition of ${composition.date} falls on no calculation day, so it takes the closes of ${closed.date}`;
      warnings.push({ kind: "composition-date", message });
    }
  }
  for (const action of market.actions.between(closed.date, date)) {
    const adjustment = adjustmentFor(action, holdings, valuation);
    if (!adjustment) continue;
    steps.push({ id: action.id, event: action.type, changes: changesOf(adjustment, holdings, valuation) });
    for (const holding of adjustment.holdings) holdings.set(holding.id, holding);
  }

  const divisors = closed.divisors.map((divisor, series) => {
    const change = sum(steps.map(({ changes }) => changes[series] ?? ZERO));
    if (change.isZero()) return divisor;
    const before = ofSeries(valuesAtClose(), series);
    return roundDivisor(divisor.times(before.plus(change)).div(before), rulebook.treatment.decimals);
  });
  const open = { date, holdings: [...holdings.values()], divisors };
  return { open, journal: journalOf(rulebook, steps, closed, open), warnings };
}

function staleEntrants(entrants: readonly Holding[], { date, market }: Valuation): Warning[] {
  const stale = lackingClose(entrants, date, market);
  if (stale.length === 0) return [];
  return [
    {
      kind: "missing-close",
      message: `no close on ${date} for ${listOf(stale)}, which joins at its last price`,
    },
  ];
}

export function withoutCash(holding: Holding): Holding {
  return holding.cash ? { ...holding, cash: undefined } : holding;
}

function reinvestment({ id, currency, cash }: Holding, { rulebook, conversion }: Valuation): Step[] {
  if (!cash) return [];
  const changes = rulebook.series.map((series, index) => {
    const held = ofSeries(cash, index);
    return held.isZero() ? undefined : held.times(conversion.rate(currency, series.currency)).neg();
  });
  return [{ id, event: "reinvestment", changes }];
}

function changeInValue(
  before: readonly Holding[],
  after: readonly Holding[],
  valuation: Valuation,
): Decimal[] {
  const value = (holdings: readonly Holding[]) =>
    marketValues(valuation.rulebook, holdings, valuation.conversion);
  const old = value(before);
  return value(after).map((now, series) => now.minus(ofSeries(old, series)));
}

function changesOf(
  adjustment: Adjustment,
  current: ReadonlyMap<string, Holding>,
  valuation: Valuation,
): Step["changes"] {
  const before = adjustment.holdings.flatMap(({ id }) => current.get(id) ?? []);
  const changes = adjustment.neutral ? undefined : changeInValue(before, adjustment.holdings, valuation);
  return valuation.rulebook.series.map((_, series) => {
    const touched = adjustment.holdings.some((holding) => differs(current.get(holding.id), holding, series));
    return touched ? (changes?.[series] ?? ZERO) : undefined;
  });
}

function differs(before: Holding | undefined, after: Holding, series: number): boolean {
  return (
    !before?.shares.eq(after.shares) ||
    !ofSeries(before.prices, series).eq(ofSeries(after.prices, series)) ||
    !(before.cash?.[series] ?? ZERO).eq(after.cash?.[series] ?? ZERO)
  );
}

function journalOf(
  rulebook: Rulebook,
  steps: readonly Step[],
  closed: ClosedDay,
  open: OpenDay,
): JournalEntry[] {
  return rulebook.series.flatMap(({ id: series }, index) => {
    const divisors = {
      divisorBefore: ofSeries(closed.divisors, index),
      divisorAfter: ofSeries(open.divisors, index),
    };
    return steps.flatMap(({ id, event, changes }) => {
      const marketValueChange = changes[index];
      return marketValueChange
        ? [{ date: open.date, series, id, event, marketValueChange, ...divisors }]
        : [];
    });
  });
}
