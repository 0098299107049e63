import {
  ACTION_ORDER,
  addDays,
  type Close,
  type Decimal,
  entry,
  type IsoDate,
  type MarketData,
  round,
  ZERO,
} from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { inPoints } from "./actions/dividend-adjustment.js";
import { accruedOn } from "./bonds.js";
import { Conversion } from "./conversion.js";
import { isSuspended, resumed } from "./maintenance/suspensions.js";
import { watched } from "./maintenance/watch.js";
import {
  type ClosedDay,
  type Holding,
  ofSeries,
  type OpenDay,
  type PerSeries,
  type Warning,
} from "./state.js";
import { marketValues, publishedLevels } from "./valuation.js";

export interface Closing {
  readonly closed: ClosedDay;
  readonly levels: PerSeries<string>;
  readonly warnings: readonly Warning[];
}

/** A missed or upside-down 2-for-1 split moves a price further than this, and few real days do. */
const LARGE_MOVE_FACTOR = 1.7;
const MAX_NAMED = 10;

/** Values the day at its official closes and its fix. A missing close or fix is the last one known. */
export function closeDay(rulebook: Rulebook, day: OpenDay, market: MarketData): Closing {
  const { date } = day;
  const { decimals } = rulebook.treatment;
  const warnings: Warning[] = [];
  const holdings = day.holdings.map((holding) =>
    watched(closed(holding, date, rulebook, market, warnings), date, rulebook, market, warnings),
  );
  const conversion = new Conversion(market.fixes.on(date), date, decimals.fx);
  const levels = publishedLevels(rulebook, marketValues(rulebook, holdings, conversion), day.divisors);

  const unpriced = lackingClose(holdings, date, market);
  if (unpriced.length > 0) {
    const message = `no close for ${listOf(unpriced)}; the last price stands`;
    warnings.push({ kind: "missing-close", message });
  }
  if (conversion.carried.length > 0) {
    warnings.push({
      kind: "missing-fix",
      message: `no fix for ${listOf(conversion.carried)}; the last one stands`,
    });
  }
  const estimatedDividends = day.estimatedDividends?.map((dividend) =>
    inPoints(dividend, rulebook, day.divisors, conversion),
  );
  return { closed: { ...day, holdings, estimatedDividends, rates: conversion.applied }, levels, warnings };
}

function closed(
  holding: Holding,
  date: IsoDate,
  rulebook: Rulebook,
  market: MarketData,
  warnings: Warning[],
): Holding {
  const { id, standing, pricedFrom } = holding;
  if (standing === "frozen") return holding;
  const close = market.closes.latest(id, date);
  if (standing === "insolvent" && close?.date !== date) return repriced(holding, ZERO, addDays(date, 1));
  const accrued = accruedOn(id, date, market);
  const isNew = close !== undefined && close.date >= pricedFrom;
  // A clean price stands through a day without a close, and interest still accrues on it.
  if (!close || !(isNew || accrued))
    return holding.indicativePrice ? repriced(holding, holding.indicativePrice, pricedFrom) : holding;
  const quoted = round(close.price, rulebook.treatment.decimals.price);
  const price = accrued ? quoted.plus(accrued) : quoted;
  if (!isNew) return repriced(holding, price, pricedFrom);
  if (!standing) warnings.push(...largeMove(holding, { date: close.date, price }, market));
  const priced = repriced(holding, price, dayAfter(close.date));
  // Vendors repeat a suspended stock's last close, so only another price shows that it trades.
  if (!isSuspended(holding) || accrued || holding.prices.some((last) => last.eq(price))) return priced;
  warnings.push({
    kind: "maintenance",
    message: `${id} has a new close, so its suspension is taken to have ended`,
  });
  return resumed(priced, close.date);
}

const daysAfter = new Map<IsoDate, IsoDate>();

function dayAfter(date: IsoDate): IsoDate {
  return entry(daysAfter, date, () => addDays(date, 1));
}

/** The holdings with no price of `date`, less those whose exchange is known to have been shut. */
export function lackingClose(holdings: readonly Holding[], date: IsoDate, market: MarketData): string[] {
  return holdings.flatMap((holding) =>
    holding.pricedFrom <= date && expectsClose(holding, date, market) ? holding.id : [],
  );
}

/** False when the holding is known not to trade on that date. */
export function expectsClose(
  holding: Pick<Holding, "id" | "standing" | "suspension">,
  date: IsoDate,
  market: MarketData,
): boolean {
  return holding.standing !== "frozen" && !isSuspended(holding) && mayHaveTraded(holding.id, date, market);
}

export function mayHaveTraded(id: string, date: IsoDate, market: MarketData): boolean {
  const calendar = market.calendars.find(market.instruments.get(id)?.exchange ?? "");
  return !calendar?.covers(date) || calendar.isOpen(date);
}

export function listOf(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  return names.slice(0, MAX_NAMED).join(", ") + more;
}

export function repriced(holding: Holding, price: Decimal, pricedFrom: IsoDate): Holding {
  return { ...holding, prices: holding.prices.map(() => price), pricedFrom, indicativePrice: undefined };
}

function largeMove(holding: Holding, close: Close, market: MarketData): Warning[] {
  const expected = ofSeries(holding.prices, 0);
  const factor = close.price.toNumber() / expected.toNumber();
  if (expected.isZero() || (factor < LARGE_MOVE_FACTOR && factor > 1 / LARGE_MOVE_FACTOR)) return [];
  const applied = market.actions
    .between(addDays(holding.pricedFrom, -1), close.date)
    .filter(
      ({ id, type }) =>
        id === holding.id && type !== "cash_dividend" && ACTION_ORDER[type] <= ACTION_ORDER.split,
    );
  const cause =
    Math.abs(Math.abs(Math.log10(factor)) - 2) < 0.15
      ? `its unit has likely changed from ${holding.currency}, as between pence and pounds`
      : applied[0]
        ? `its ${applied[0].type} on ${applied[0].exDate} may be upside down, or already in the prices`
        : "an action may be missing";
  const against = expected.toSignificantDigits(10).toString();
  return [
    {
      kind: "large-move",
      message: `${holding.id} closed at ${close.price.toString()} against ${against}; ${cause}`,
    },
  ];
}
