import type { ClosedDay } from "@laspeyres/engine";
import { compareText, type Composition, InputError } from "@laspeyres/market";
import { parseRulebook, type Rulebook } from "@laspeyres/rulebooks";
import { compositionOf, type Handover, type IndexDefinition } from "@laspeyres/streaming";

export interface Definition {
  readonly rulebook: Rulebook;
  readonly canonical: string;
  /** In date order. */
  readonly compositions: readonly Composition[];
  readonly start: ClosedDay | undefined;
  /** The review of `start`. */
  readonly handover: Handover | undefined;
  readonly announcementsWritten: number;
}

/** Checks a record of the `rulebooks` topic, which any producer may have written. */
export function definitionOf(record: IndexDefinition): Definition {
  const { id, start, handover, announcementsWritten } = record;
  const { rulebook, canonical } = parseRulebook(record.rulebook, `the rulebook of ${id}`);
  if (rulebook.id !== id) throw new InputError(`the rulebook of ${id} has the id ${rulebook.id}`);
  const lists = start ? [start.divisors, ...start.holdings.map(({ prices }) => prices)] : [];
  if (lists.some((list) => list.length !== rulebook.series.length || list.some((value) => value.lt(0)))) {
    throw new InputError(
      `the start of ${id} needs a divisor and prices for each series, none of them negative`,
    );
  }
  const compositions = record.compositions
    .map(compositionOf)
    .sort((left, right) => compareText(left.date, right.date));
  return { rulebook, canonical, compositions, start, handover, announcementsWritten };
}
