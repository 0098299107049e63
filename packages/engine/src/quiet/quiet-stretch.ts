import {
  addDays,
  CloseHistory,
  type IsoDate,
  known,
  type MarketData,
  round,
  withLazy,
} from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { stillOpen } from "../actions/dividend-adjustment.js";
import { type Closing, rateWarnings } from "../close.js";
import { repriced } from "../closing-prices.js";
import { Conversion } from "../conversion.js";
import { mayHaveDueActions } from "../maintenance/due-actions.js";
import type { OpenDay, Holding } from "../state.js";
import { keepingValues } from "../valuation.js";
import { FloatBasket, type FloatValues } from "./float-basket.js";

/** A little over a quarter. Days that are valued beyond the end of a stretch cost less than the roll that ends it. */
const DAYS_AHEAD = 96;

/**
 * The one shortcut of a history: days on which the roll has nothing to do, and the close nothing to say of a member.
 * Such a day changes only prices. Its levels are found in floats where their rounding is certain, and its holdings are
 * made only if they are read. At any doubt it gives no answer, and the day goes through `roll` and `closeDay`.
 */
export class QuietStretch {
  readonly #divisors;
  readonly #estimatedDividends;
  #ids: ReadonlySet<string> | undefined;
  #basket: FloatBasket | undefined;
  /** The days that were last asked for. The first of them that it has no value for is in doubt. */
  #dates: readonly IsoDate[] = [];
  #values: FloatValues | undefined;
  #day = 0;

  /** `start` has the holdings in full, at the prices of its close. */
  constructor(
    private readonly rulebook: Rulebook,
    private readonly market: MarketData,
    private readonly start: OpenDay,
  ) {
    this.#divisors = start.divisors;
    this.#estimatedDividends = start.estimatedDividends ?? [];
  }

  /** The calculation day after `after`, when no composition is due. The stretch is over once this has given nothing. */
  next(after: IsoDate, date: IsoDate): Closing | undefined {
    const { rulebook, market, start } = this;
    if (!(market.closes instanceof CloseHistory) || this.#mayRoll(after, date)) return undefined;
    this.#basket ??= FloatBasket.of(start, rulebook, market, market.closes);
    if (!this.#basket) return undefined;
    if (!this.#values || ++this.#day === this.#dates.length)
      this.#values = this.#valuesFrom(date, this.#basket);
    if (this.#day >= this.#values.count) return undefined;
    const divisors = this.#divisors;
    const conversion = new Conversion(market.fixes.on(date), date, rulebook.treatment.decimals.fx);
    const levels = this.#basket.levels(this.#values, this.#day, conversion, divisors);
    if (!levels) return undefined;

    const open = stillOpen(this.#estimatedDividends, date);
    const day = {
      date,
      divisors,
      estimatedDividends: open.length > 0 ? open : undefined,
      issuerCutIn: undefined,
      rates: conversion.applied,
    };
    return {
      closed: withLazy(day, "holdings", () => this.#holdingsOn(date)),
      levels,
      warnings: rateWarnings(conversion, date, market),
    };
  }

  #valuesFrom(date: IsoDate, basket: FloatBasket): FloatValues {
    const calendar = this.market.calendars.get(this.rulebook.calendar);
    const span = Array.from({ length: DAYS_AHEAD }, (_, days) => addDays(date, days));
    this.#dates = span.filter((day) => calendar.covers(day) && calendar.isOpen(day));
    this.#day = 0;
    return basket.valuesOn(this.#dates);
  }

  #mayRoll(after: IsoDate, date: IsoDate): boolean {
    const { rulebook, market, start } = this;
    // A stretch is often over at the first action, which is not worth a set of its own.
    const isMember = (id: string) =>
      after === start.date
        ? start.holdings.some((one) => one.id === id)
        : (this.#ids ??= new Set(start.holdings.map((one) => one.id))).has(id);
    return (
      rulebook.treatment.issuerLimit !== undefined ||
      (market.decisions ?? []).some(({ effective }) => effective > after && effective <= date) ||
      mayHaveDueActions(isMember, after, date, rulebook, market)
    );
  }

  #holdingsOn(date: IsoDate): readonly Holding[] {
    const { rulebook, market, start } = this;
    const holdings = start.holdings.map((holding) => {
      const close = known(market.closes.latest(holding.id, date), "a quiet day's close");
      return repriced(holding, round(close.price, rulebook.treatment.decimals.price), addDays(close.date, 1));
    });
    return keepingValues(rulebook, holdings);
  }
}
