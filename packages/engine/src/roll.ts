import {
  type Composition,
  InputError,
  type IsoDate,
  type MarketData,
  product,
  quotient,
  ZERO,
} from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { stillOpen } from "./actions/dividend-adjustment.js";
import { accruedOn } from "./bonds.js";
import { checkContinuity } from "./continuity.js";
import { Conversion } from "./conversion.js";
import { Draft } from "./draft.js";
import { type JournalEntry, journalOf } from "./journal.js";
import { followDecisions } from "./maintenance/decisions.js";
import { applyDueActions } from "./maintenance/due-actions.js";
import { limitIssuers } from "./maintenance/issuer-limit.js";
import { endTrials, fillVacancies } from "./maintenance/membership.js";
import { rebalance } from "./maintenance/rebalance.js";
import { followSuspensions } from "./maintenance/suspensions.js";
import { type ClosedDay, type Guidance, ofSeries, type OpenDay, type Warning, withoutCash } from "./state.js";
import { roundDivisor } from "./valuation.js";

export interface Opening {
  readonly open: OpenDay;
  readonly journal: readonly JournalEntry[];
  readonly warnings: readonly Warning[];
  /** The close's rates, and any other that an action needed. */
  readonly rates: ClosedDay["rates"];
}

/** Carries a closed day into the calculation day `date`. The divisor absorbs every change but a gain or loss. */
export function roll(
  rulebook: Rulebook,
  closed: ClosedDay,
  date: IsoDate,
  compositions: readonly Composition[],
  market: MarketData,
  guidance?: Guidance,
): Opening {
  const conversion = new Conversion(
    market.fixes.on(closed.date),
    closed.date,
    rulebook.treatment.decimals.fx,
    closed.rates,
  );
  const draft = new Draft(closed, date, { rulebook, market, date: closed.date, conversion, guidance });
  draft.estimatedDividends = stillOpen(closed.estimatedDividends ?? [], date);
  const composition = dueComposition(compositions, closed.date, date);

  reinvest(draft);
  if (composition) rebalance(draft, composition);
  endTrials(draft);
  applyDueActions(draft);
  followDecisions(draft);
  followSuspensions(draft);
  fillVacancies(draft);
  limitIssuers(draft, composition !== undefined);
  if (draft.holdings.size === 0)
    throw new InputError(
      "its last member would leave; give it a new composition, or end it before this date",
    );

  const holdings = [...draft.holdings.values()].map((holding) => {
    const accrued = accruedOn(holding.id, date, market);
    return accrued ? { ...holding, accrued } : holding;
  });
  if (conversion.carried.length > 0)
    draft.warn(
      "missing-fix",
      `no fix on ${closed.date} for ${conversion.carried.join(", ")}; the roll takes the last one`,
    );
  const estimatedDividends = draft.estimatedDividends.length > 0 ? draft.estimatedDividends : undefined;
  const open = {
    date,
    holdings,
    divisors: newDivisors(draft),
    estimatedDividends,
    issuerCutIn: draft.issuerCutIn,
  };
  const journal = journalOf(rulebook, draft.steps, closed, open);
  return { open, journal, warnings: draft.warnings, rates: conversion.applied };
}

/** The one that takes effect in the roll from the close of `from` into `to`. */
export function dueComposition(
  compositions: readonly Composition[],
  from: IsoDate,
  to: IsoDate,
): Composition | undefined {
  return compositions.findLast(({ date }) => date >= from && date < to);
}

/** Cash that was held through the closed day is spread over the whole basket. */
function reinvest(draft: Draft): void {
  const { rulebook, conversion } = draft.valuation;
  for (const holding of draft.closed.holdings.filter(({ cash }) => cash)) {
    const { id, currency, cash = [] } = holding;
    const effects = rulebook.series.map((series, index) => {
      const value = ofSeries(cash, index).times(conversion.rate(currency, series.currency));
      return value.isZero() ? undefined : { change: value.neg(), gain: ZERO };
    });
    draft.steps.push({ id, event: "reinvestment", effects });
    draft.holdings.set(id, withoutCash(holding));
  }
}

function newDivisors(draft: Draft): OpenDay["divisors"] {
  if (draft.steps.length === 0) return draft.closed.divisors;
  const { series, treatment } = draft.valuation.rulebook;
  const { openingValues } = draft;
  return series.map(({ id }, index) => {
    const before = {
      value: ofSeries(draft.closingValues, index).plus(draft.total("gain", index)),
      divisor: ofSeries(draft.closed.divisors, index),
    };
    const change = draft.total("change", index);
    const divisor = change.isZero()
      ? before.divisor
      : roundDivisor(
          quotient(product(before.divisor, before.value.plus(change)), before.value),
          treatment.decimals,
        );
    const after = { value: ofSeries(openingValues, index), divisor };
    checkContinuity(
      { series: id, before, after, allowance: ofSeries(draft.allowances, index) },
      treatment.decimals.divisor,
    );
    return divisor;
  });
}
