import { type IsoDate, MINUTE_MS, type Observation } from "@laspeyres/market";
import type { Expectations, Range } from "./expectations.js";
import { type Listing, sidesOf, type Track, tracksOf, valueOf } from "./track.js";

/** Up by more than 35% or down by more than 26% is a jump. */
const LIMIT = 1.35;
/** An instrument that trades all the time moves in far smaller steps, and a real jump is confirmed at once. */
export const BUSY_LIMIT = 1.12;
export const BUSY_STREAK = 100;
/** A longer gap ends a streak of trades. */
export const BUSY_GAP_MS = MINUTE_MS;
/** A crash that goes on confirms itself in steps up to this; a misplaced point is much further. */
const ONWARD_LIMIT = 2;
/** Pence for pounds, or the reverse, with a day's move on top. */
const UNIT_SLIP = { low: 70, high: 140 };

export function limitOf({ streak, last }: Track, date: IsoDate, timeMs: number): number {
  return streak >= BUSY_STREAK && last?.date === date && timeMs - last.timeMs <= BUSY_GAP_MS
    ? BUSY_LIMIT
    : LIMIT;
}

export function isNear(value: number, other: number, limit: number): boolean {
  return value <= other * limit && value * limit >= other;
}

/** Side by side, since one wrong side moves the middle by only half as much. */
function agrees(one: Observation, other: Observation, limit: number): boolean {
  const [[bid, ask], [otherBid, otherAsk]] = [sidesOf(one), sidesOf(other)];
  return isNear(bid, otherBid, limit) && isNear(ask, otherAsk, limit);
}

/** The usual case, which needs no more checks: it is near the day's last price of its kind. */
export function follows(track: Track, observation: Observation, limit: number): boolean {
  return track.last?.date === observation.date && agrees(observation, track.last, limit);
}

export interface Expected extends Range {
  /** It rests on more than one unchecked print or an estimate. */
  readonly isFirm: boolean;
}

/** Where the newest that is known of an instrument puts this price. */
export function expectedOf(
  listing: Listing,
  { id, kind, date }: Observation,
  expectations: Expectations,
): Expected[] {
  const sinceMs = listing[kind].last?.timeMs ?? -Infinity;
  const known: { date: IsoDate; value: number; isFirm: boolean }[] = tracksOf(listing).flatMap(
    ({ last, value, isLone }) =>
      last && last.timeMs >= sinceMs && last.date <= date ? { date: last.date, value, isFirm: !isLone } : [],
  );
  const close = expectations.close(id, date);
  if (close) known.push({ date: close.date, value: close.price.toNumber(), isFirm: true });
  const estimate = known.length === 0 && expectations.estimate(id);
  if (estimate) known.push({ ...estimate, isFirm: false });
  return known
    .filter((one) => known.every((other) => other.date <= one.date))
    .map((one) => ({ ...expectations.carried(id, one.value, one.date, date), isFirm: one.isFirm }));
}

export interface Jump {
  readonly reason: "jump" | "unit";
  readonly expected: number;
}

/** With nothing expected, nothing is a jump. */
export function jumpOf(
  observation: Observation,
  ranges: readonly Expected[],
  limit: number,
): Jump | undefined {
  const [bid, ask] = sidesOf(observation);
  const firm = ranges.find(({ isFirm }) => isFirm);
  const expected = (firm ?? ranges[0])?.high;
  if (expected === undefined || ranges.some(({ low, high }) => ask <= high * limit && bid * limit >= low))
    return undefined;
  // Against a lone print it may be that print which slipped, so the feed must be able to overturn it.
  return { reason: firm && isUnitSlip(valueOf(observation), expected) ? "unit" : "jump", expected };
}

function isUnitSlip(value: number, expected: number): boolean {
  const factor = Math.max(value / expected, expected / value);
  return factor > UNIT_SLIP.low && factor < UNIT_SLIP.high;
}

/** The tracks whose held jump this price bears out. The same print sent twice bears out nothing. */
export function confirmedBy(
  listing: Listing,
  observation: Observation,
  limit: number,
  jump: Jump | undefined,
): Track[] {
  if (jump?.reason === "unit") return [];
  return tracksOf(listing).filter(({ held, kind }) => {
    if (!held || (kind === observation.kind && observation.timeMs <= held.observation.timeMs)) return false;
    return (
      agrees(observation, held.observation, limit) || (jump && goesOn(observation, held.observation, jump))
    );
  });
}

/** It is later than the held price, and further out on the same side. */
function goesOn(observation: Observation, held: Observation, { expected }: Jump): boolean {
  if (observation.timeMs < held.timeMs || isUnitSlip(valueOf(held), expected)) return false;
  const [[heldBid, heldAsk], step] = [sidesOf(held), valueOf(observation) - valueOf(held)];
  const isOnward = step < 0 ? heldAsk < expected : heldBid > expected;
  // A quote that only widens has one side where it was.
  const [bid, ask] = sidesOf(observation);
  const isWhole = step < 0 ? ask < heldAsk : bid > heldBid;
  return isOnward && isWhole && agrees(observation, held, ONWARD_LIMIT);
}
