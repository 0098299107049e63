import { type Composition, InputError, majorCurrency, parseCurrency } from "@laspeyres/market";
import type { SuppliedComposition, SuppliedFixes } from "./messages.generated.js";

/** A composition as the log holds it, in the engine's form. */
export function compositionOf({ date, members }: SuppliedComposition): Composition {
  const byShares = members.flatMap(({ shares, ...member }) => (shares?.gt(0) ? { ...member, shares } : []));
  const byWeight = members.flatMap(({ id, weight }) => (weight?.gt(0) ? { id, weight } : []));
  const count = new Set(members.map(({ id }) => id)).size;
  const hasFactors = members.every(({ freeFloat, capFactor }) => !freeFloat?.lt(0) && !capFactor?.lt(0));
  if (count > 0 && count === members.length && hasFactors) {
    if (byShares.length === count) return { date, by: "shares", members: byShares };
    if (byWeight.length === count) return { date, by: "weight", members: byWeight };
  }
  throw new InputError(
    `the composition of ${date} must list each member once, all with positive shares or all with weights`,
  );
}

export function isMajorCurrency(text: string): boolean {
  return parseCurrency(text) === text && majorCurrency(text) === text;
}

export function checkFixes({ fixes }: SuppliedFixes): void {
  const bad = fixes.find(
    ({ base, quote, rate }) => !isMajorCurrency(base) || !isMajorCurrency(quote) || !rate.gt(0),
  );
  if (bad)
    throw new InputError(
      `the fix of ${bad.base}/${bad.quote} on ${bad.date} must be a positive rate between major currencies`,
    );
}
