import { addDays, type Decimal, entry, type IsoDate, type MarketData, round, ZERO } from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { accruedOn } from "./bonds.js";
import { isSuspended, resumed } from "./maintenance/suspensions.js";
import { largeMove, unseenActions } from "./plausibility.js";
import { exDividend, type Holding, type OpenDay, type Warning } from "./state.js";

/** The day's holdings, each at the price that it closes on. */
export function atClosingPrices(
  { date, holdings }: OpenDay,
  rulebook: Rulebook,
  market: MarketData,
  warnings: Warning[],
): Holding[] {
  const priced = new Map(
    holdings.map((holding) => [holding.id, closed(holding, date, rulebook, market, warnings)]),
  );
  const closedAs = (holding: Holding) => priced.get(holding.id) ?? holding;
  warnings.push(...unseenActions(holdings, date, market));
  return holdings.map((holding) => {
    const { parent, pricedFrom } = holding;
    // Until the parent has traded without its child, the child's value is still in the parent's price.
    if (parent !== undefined && (priced.get(parent)?.pricedFrom ?? "~") <= pricedFrom) return holding;
    const { indicativePrice } = closedAs(holding);
    if (indicativePrice) return repriced(holding, indicativePrice, pricedFrom);
    return parent === undefined ? closedAs(holding) : { ...closedAs(holding), parent: undefined };
  });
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
  if (!close || !(isNew || accrued)) return exDividend(holding, rulebook.treatment.decimals);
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

export function repriced(holding: Holding, price: Decimal, pricedFrom: IsoDate): Holding {
  return {
    ...holding,
    prices: holding.prices.map(() => price),
    pricedFrom,
    indicativePrice: undefined,
    parent: undefined,
  };
}
