import type { IsoDate, Observation } from "@laspeyres/market";
import type { Expectations } from "./expectations.js";
import { type Listing, type Track, tracksOf, valueOf } from "./track.js";

/** Up by more than 35% or down by more than 26% is a jump. */
const LIMIT = 1.35;
/** An instrument that trades all the time moves in far smaller steps, and a real jump is confirmed at once. */
const BUSY_LIMIT = 1.12;
export const BUSY_STREAK = 100;
/** Pence for pounds, or the reverse, with a day's move on top. */
const UNIT_SLIP = { low: 70, high: 140 };

export function limitOf({ streak, last }: Track, { date, timeMs }: Observation, gapMs: number): number {
  return streak >= BUSY_STREAK && last?.date === date && timeMs - last.timeMs <= gapMs ? BUSY_LIMIT : LIMIT;
}

export function isNear(value: number, other: number, limit: number): boolean {
  return value <= other * limit && value * limit >= other;
}

export interface Jump {
  readonly reason: "jump" | "unit";
  readonly expected: number;
}

/** Compares a price with the newest that are known of its instrument. With none, nothing is a jump. */
export function jumpOf(
  listing: Listing,
  observation: Observation,
  limit: number,
  expectations: Expectations,
): Jump | undefined {
  const { id, kind, date } = observation;
  const sinceMs = listing[kind].last?.timeMs ?? -Infinity;
  const known: { date: IsoDate; value: number }[] = tracksOf(listing).flatMap(({ last, value }) =>
    last && last.timeMs >= sinceMs && last.date <= date ? { date: last.date, value } : [],
  );
  const close = expectations.close(id, date);
  if (close) known.push({ date: close.date, value: close.price.toNumber() });
  const ranges = known
    .filter((one) => known.every((other) => other.date <= one.date))
    .map((one) => expectations.carried(id, one.value, one.date, date));
  const value = valueOf(observation);
  const [first] = ranges;
  if (!first || ranges.some(({ low, high }) => value <= high * limit && value * limit >= low))
    return undefined;
  const factor = Math.max(value / first.high, first.high / value);
  return {
    reason: factor > UNIT_SLIP.low && factor < UNIT_SLIP.high ? "unit" : "jump",
    expected: first.high,
  };
}

/** The tracks whose held jump this price bears out. The same print sent twice bears out nothing. */
export function confirmedBy(listing: Listing, observation: Observation, limit: number): Track[] {
  return tracksOf(listing).filter(({ held, kind }) => {
    if (!held || (kind === observation.kind && observation.timeMs <= held.observation.timeMs)) return false;
    return isNear(valueOf(observation), valueOf(held.observation), limit);
  });
}
