import type { ClosedDay, OpenDay, Opening } from "@laspeyres/engine";
import { compareText, describeAction, InputError } from "@laspeyres/market";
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

/** Whole, so that no field of a holding can change unseen. A restore reorders keys, so they are sorted. */
export function isSameRoll(earlier: Omit<Opening, "warnings">, later: Opening): boolean {
  const terms = ({ open, journal }: Omit<Opening, "warnings">) =>
    JSON.stringify([open, journal], (_, value: unknown) =>
      typeof value === "object" && value !== null && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).sort(([left], [right]) => compareText(left, right)))
        : value,
    );
  return terms(earlier) === terms(later);
}
