import { ACTION_ORDER, addDays, type Close, type IsoDate, type MarketData } from "@laspeyres/market";
import { type AppliedRate, type Holding, ofSeries, type Warning } from "./state.js";

/** A missed or upside-down 2-for-1 split moves a price further than this, and few real days do. */
const LARGE_MOVE_FACTOR = 1.7;
/** Floating currencies have seen only a handful of such days. */
const LARGE_RATE_MOVE = 0.1;

export function largeMove(holding: Holding, close: Close, market: MarketData): Warning[] {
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

export function largeRateMoves(rates: readonly AppliedRate[], date: IsoDate, market: MarketData): Warning[] {
  return rates.flatMap(({ from, to, rate }) => {
    const earlier = market.fixes.on(addDays(date, -1)).convert(from, to)?.rate;
    if (!earlier || Math.abs(Math.log(rate.toNumber() / earlier.toNumber())) < LARGE_RATE_MOVE) return [];
    const [now, before] = [rate, earlier].map((value) => value.toSignificantDigits(6).toString());
    return {
      kind: "large-move",
      message: `${from}/${to} is ${String(now)} against ${String(before)} at the fix before; one of them may be upside down`,
    };
  });
}
