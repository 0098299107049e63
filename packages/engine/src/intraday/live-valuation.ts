import { type Currency, groupBy, type Observation } from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { repriced } from "../closing-prices.js";
import { type Holding, indexShares, ofSeries, type OpenDay, type PerSeries, withoutCash } from "../state.js";
import { marketValues, publishedLevels } from "../valuation.js";
import { certainRounding } from "./certain-rounding.js";
import type { LiveRates } from "./live-rates.js";
import type { PriceBoard } from "./price-board.js";

/** A holding with no price yet today, which stands at its adjusted close. */
interface Waiting {
  readonly holding: Holding;
  readonly slot: number;
  readonly shares: number;
  readonly values: PerSeries<number>;
}

/** The holdings in one currency. Those with a price today are the same in every series, and are summed once. */
interface Group {
  readonly currency: Currency;
  readonly slots: Int32Array;
  readonly shares: Float64Array;
  pricedCount: number;
  /** The priced holdings' sum at the last tick. */
  shared: number;
  waiting: readonly Waiting[];
  /** The priced holdings' dividends held as cash, and their accrued interest. */
  readonly cash: number[];
  /** The size of the negative part of that: a bond that trades ex-coupon owes interest. */
  owed: number;
  /** All that the shared sum leaves out: that cash, and the waiting holdings. */
  rest: PerSeries<number>;
}

export interface LiveLevels {
  readonly levels: PerSeries<string>;
  /** Floats could not settle the rounding, so decimals did. */
  readonly recomputed: boolean;
}

/** Outside its sums, a term meets fewer conversions, products and divisions than this. */
const OTHER_STEPS = 16;

/** An open day's levels at the board's prices: the digits of decimal arithmetic, at the speed of floats. */
export class LiveValuation {
  readonly #shares = new Map<string, number>();
  readonly #groups: readonly Group[];
  readonly #divisors: PerSeries<number>;
  readonly #steps: number;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly day: OpenDay,
    private readonly board: PriceBoard,
  ) {
    this.#groups = [...groupBy(day.holdings, ({ currency }) => currency)].map(([currency, holdings]) =>
      this.#group(currency, holdings),
    );
    this.#divisors = day.divisors.map((divisor) => divisor.toNumber());
    this.#steps = 2 * day.holdings.length + this.#groups.length + OTHER_STEPS;
  }

  levels(rates: LiveRates): LiveLevels {
    const { series, treatment } = this.rulebook;
    const totals = series.map(() => 0);
    let cancellation = 1;
    for (const group of this.#groups) {
      if (group.waiting.length > 0) this.#promote(group);
      // Summed afresh on every tick: a running total drifts, and has no bound on its error.
      const shared = (group.shared = dot(this.board.values, group.slots, group.shares, group.pricedCount));
      // Negative terms cancel, which magnifies the error by the sum of the terms' sizes over their sum.
      if (group.owed > 0)
        cancellation = Math.max(cancellation, (shared + group.owed) / Math.max(0, shared - group.owed));
      series.forEach(({ currency }, index) => {
        const value = (shared + ofSeries(group.rest, index)) * rates.float(group.currency, currency);
        totals[index] = ofSeries(totals, index) + value;
      });
    }
    const levels: string[] = [];
    for (const [index, total] of totals.entries()) {
      const level = certainRounding(
        total / ofSeries(this.#divisors, index),
        this.#steps * cancellation,
        treatment.decimals,
      );
      if (level === undefined) return { levels: this.exactLevels(rates), recomputed: true };
      levels.push(level);
    }
    return { levels, recomputed: false };
  }

  /** At the last tick: the share of the first series' value that has a price of the day, less the `doubted`. */
  freshShare(rates: LiveRates, doubted: readonly Holding[]): number {
    const { currency: to } = this.rulebook.series[0];
    let [fresh, total] = [0, 0];
    for (const { currency, shared, rest, cash } of this.#groups) {
      fresh += shared * rates.float(currency, to);
      total += (shared + ofSeries(rest, 0) - ofSeries(cash, 0)) * rates.float(currency, to);
    }
    for (const holding of doubted) {
      const slot = this.board.slotOf(holding.id);
      const price = this.#observed(holding, slot) ? (this.board.values[slot] ?? 0) : 0;
      fresh -= price * (this.#shares.get(holding.id) ?? 0) * rates.float(holding.currency, to);
    }
    return total > 0 ? Math.max(0, Math.min(1, fresh / total)) : 0;
  }

  /** The same levels in plain decimals, by the functions that calculate a close. */
  exactLevels(rates: LiveRates): string[] {
    const holdings = this.day.holdings.map((holding) => {
      const observation = this.#observed(holding, this.board.slotOf(holding.id));
      // Until a holding trades ex-dividend, its price still includes the dividend that it holds as cash.
      return observation
        ? repriced(holding, this.board.exactPrice(observation).plus(holding.accrued ?? 0), holding.pricedFrom)
        : withoutCash(holding);
    });
    return publishedLevels(
      this.rulebook,
      marketValues(this.rulebook, holdings, rates.conversion),
      this.day.divisors,
    );
  }

  #observed({ standing, pricedFrom, parent = "" }: Holding, slot: number): Observation | undefined {
    const isInParent =
      this.#shares.has(parent) && !this.board.observedSince(this.board.slotOf(parent), pricedFrom);
    return standing === "frozen" || isInParent ? undefined : this.board.observedSince(slot, pricedFrom);
  }

  #group(currency: Currency, holdings: readonly Holding[]): Group {
    const waiting = holdings.map((holding) => {
      const shares = indexShares(holding, this.rulebook.treatment.decimals).toNumber();
      this.#shares.set(holding.id, shares);
      const values = holding.prices.map((price) => price.toNumber() * shares);
      return { holding, slot: this.board.slotOf(holding.id), shares, values };
    });
    const cash = this.rulebook.series.map(() => 0);
    const [slots, shares] = [new Int32Array(holdings.length), new Float64Array(holdings.length)];
    return {
      currency,
      slots,
      shares,
      pricedCount: 0,
      shared: 0,
      waiting,
      cash,
      owed: 0,
      rest: restOf(cash, waiting),
    };
  }

  /** Moves the holdings that now have a price into the shared sum. */
  #promote(group: Group): void {
    const isPriced = ({ slot, holding }: Waiting) => this.#observed(holding, slot) !== undefined;
    if (!group.waiting.some(isPriced)) return;
    for (const { slot, shares, holding } of group.waiting.filter(isPriced)) {
      group.slots[group.pricedCount] = slot;
      group.shares[group.pricedCount++] = shares;
      const interest = (holding.accrued?.toNumber() ?? 0) * shares;
      group.cash.forEach(
        (held, index) => (group.cash[index] = held + interest + (holding.cash?.[index]?.toNumber() ?? 0)),
      );
      group.owed -= Math.min(0, interest);
    }
    group.waiting = group.waiting.filter((waiting) => !isPriced(waiting));
    group.rest = restOf(group.cash, group.waiting);
  }
}

function restOf(cash: PerSeries<number>, waiting: readonly Waiting[]): number[] {
  return cash.map((held, index) =>
    waiting.reduce((total, { values }) => total + ofSeries(values, index), held),
  );
}

function dot(prices: Float64Array, slots: Int32Array, shares: Float64Array, count: number): number {
  let total = 0;
  for (let index = 0; index < count; index++)
    total += (prices[slots[index] ?? -1] ?? NaN) * (shares[index] ?? NaN);
  return total;
}
