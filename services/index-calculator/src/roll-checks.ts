import type { ClosedDay, OpenDay, Opening } from "@laspeyres/engine";
import { describeAction, InputError } from "@laspeyres/market";
import type { LogMarket } from "./log-market.js";

export function refuseDisputes(closed: ClosedDay, { date, holdings }: OpenDay, market: LogMarket): void {
  for (const action of market.disputed.values()) {
    if (action.exDate <= closed.date || action.exDate > date || !holdings.some(({ id }) => id === action.id))
      continue;
    throw new InputError(
      `sources disagree on ${describeAction(action)}; one of them must amend or cancel it`,
    );
  }
}

/** A roll with no journal changes nothing, so only the rare one with a journal needs its holdings compared. */
export function isSameRoll(earlier: Omit<Opening, "warnings">, later: Opening): boolean {
  if (earlier.journal.length + later.journal.length === 0) return true;
  const terms = ({ open, journal }: Omit<Opening, "warnings">) =>
    JSON.stringify([
      open.divisors,
      open.holdings.map(({ id, shares, freeFloat, capFactor, prices, cash, pricedFrom, indicativePrice }) => [
        id,
        shares,
        freeFloat,
        capFactor,
        prices,
        cash,
        pricedFrom,
        indicativePrice,
      ]),
      journal.map(({ series, id, event, marketValueChange }) => [series, id, event, marketValueChange]),
    ]);
  return terms(earlier) === terms(later);
}
