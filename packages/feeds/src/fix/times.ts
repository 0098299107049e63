import { DAY_MS, InputError } from "@laspeyres/market";
import { clockMs, isoTimeMs, quoted, wholeNumber } from "../values.js";

const DATE_LENGTH = "YYYYMMDD".length;
/** The last date that was read in full, as its digits. Nearly every time falls on it. */
let recent = { digits: NaN, dayMs: NaN };

export function stampMs(stamp: string): number {
  const isRecent = stamp[DATE_LENGTH] === "-" && wholeNumber(stamp, 0, DATE_LENGTH) === recent.digits;
  const quickMs = isRecent ? recent.dayMs + clockMs(stamp, DATE_LENGTH + 1, stamp.length) : NaN;
  if (!Number.isNaN(quickMs)) return quickMs;
  if (!/^\d{8}-/.test(stamp)) throw new InputError(`the time ${quoted(stamp)} is not YYYYMMDD-HH:MM:SS`);
  const day = `${stamp.slice(0, 4)}-${stamp.slice(4, 6)}-${stamp.slice(6, 8)}`;
  const wholeMs = isoTimeMs(`${day}T${stamp.slice(9)}Z`);
  recent = { digits: wholeNumber(stamp, 0, DATE_LENGTH), dayMs: Date.parse(day) };
  return wholeMs;
}

/** A time with no date is the latest such time, up to an hour after the message was sent. */
export function entryMs(date: string | undefined, time: string | undefined, sentMs: number): number {
  if (time === undefined)
    return date === undefined || date >= dateOf(sentMs) ? sentMs : stampMs(`${date}-12:00:00`);
  const ofDayMs = clockMs(time, 0, time.length);
  if (date !== undefined) {
    const isRecent = date.length === DATE_LENGTH && wholeNumber(date, 0, DATE_LENGTH) === recent.digits;
    return isRecent && ofDayMs >= 0 ? recent.dayMs + ofDayMs : stampMs(`${date}-${time}`);
  }
  const undatedMs = ofDayMs >= 0 ? ofDayMs : stampMs(`${dateOf(sentMs)}-${time}`);
  return undatedMs + Math.floor((sentMs + DAY_MS / 24 - undatedMs) / DAY_MS) * DAY_MS;
}

let sent = { day: NaN, date: "" };

function dateOf(sentMs: number): string {
  const day = Math.floor(sentMs / DAY_MS);
  if (day !== sent.day) sent = { day, date: new Date(sentMs).toISOString().slice(0, 10).replaceAll("-", "") };
  return sent.date;
}
