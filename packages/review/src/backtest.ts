import {
  type BasketSource,
  type ClosedDay,
  Conversion,
  type Day,
  history,
  marketValues,
  type Member,
  ofSeries,
  type Period,
} from "@laspeyres/engine";
import {
  type Composition,
  type Decimal,
  InputError,
  type IsoDate,
  type MarketData,
  withLazy,
} from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import type { ReviewData } from "./data/review-data.js";
import type { IndexClose } from "./reviewer/agenda.js";
import { firstBasket, reviewClose, type ReviewStep } from "./reviewer/reviewer.js";

export interface BacktestDay extends Day {
  /** What the reviewer made of this close. An index of supplied baskets has none. */
  readonly review?: ReviewStep;
}

/** Every calculation day of any index. `compositions` are the supplied ones, and empty for an index with reviews. */
export function* backtest(
  rulebook: Rulebook,
  compositions: readonly Composition[],
  market: ReviewData,
  period: Period,
): Generator<BacktestDay, void> {
  if (!rulebook.review) {
    yield* history(rulebook, compositions, market, period);
    return;
  }
  const from = period.from ?? rulebook.base.date;
  if (period.to < from)
    throw new InputError(`${rulebook.id} starts on ${from}, after the last day to calculate, ${period.to}`);
  const first = firstBasket(rulebook, market, from);
  let step: ReviewStep = first;
  const source: BasketSource = { first: () => first.composition, after: () => step };
  for (const day of history(rulebook, source, market, period)) {
    const { closed, levels, warnings, journal, members } = day;
    const isFirst = step === first;
    step = reviewClose(rulebook, market, step.state, new LazyClose(rulebook, closed, market, members));
    const review = isFirst
      ? {
          ...step,
          outcomes: [...first.outcomes, ...step.outcomes],
          notices: [...first.notices, ...step.notices],
        }
      : step;
    yield { closed, levels, warnings, journal, members, review };
  }
}

/** The engine's closed day, as the reviewer takes it. Between reviews it reads only who the members are. */
export function indexCloseOf(
  rulebook: Rulebook,
  closed: ClosedDay,
  market: MarketData,
  members: readonly Member[] = closed.holdings,
): IndexClose {
  const close = new LazyClose(rulebook, closed, market, members);
  const outline = withLazy({ date: close.date, members }, "holdings", () => close.holdings);
  return withLazy(outline, "marketValue", () => close.marketValue);
}

/** Quicker to make than `indexCloseOf`, but it cannot be spread. */
class LazyClose implements IndexClose {
  readonly date: IsoDate;
  #marketValue: Decimal | undefined;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly closed: ClosedDay,
    private readonly market: MarketData,
    readonly members: readonly Member[],
  ) {
    this.date = closed.date;
  }

  get holdings(): IndexClose["holdings"] {
    return this.closed.holdings;
  }

  get marketValue(): Decimal {
    if (this.#marketValue) return this.#marketValue;
    const { rulebook, closed, date } = this;
    const conversion = new Conversion(
      this.market.fixes.on(date),
      date,
      rulebook.treatment.decimals.fx,
      closed.rates,
    );
    return (this.#marketValue = ofSeries(marketValues(rulebook, closed.holdings, conversion), 0));
  }
}
