import { InputError, isIsoDate, parseDecimal } from "@laspeyres/market";

export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}...` : text}"`;
}

/** V8 copies a slice up to this length. A longer one would keep its whole message in memory. */
const MAX_COPIED_SLICE = 12;

const [POINT, ZERO, NINE, COLON] = [46, 48, 57, 58];

/** A part of a message, to be kept for longer than the message. */
export function detached(text: string): string {
  return text.length > MAX_COPIED_SLICE ? ` ${text}`.slice(1) : text;
}

/** Multiplies decimal text by a power of ten. What is no number comes back as it is, for the checks to name. */
export function shifted(text: string, places: number): string {
  if (places === 0 && isWrittenOut(text)) return detached(text);
  return parseDecimal(text)?.times(`1e${places}`).toFixed() ?? text;
}

/** It has no exponent, and no point at either end. */
function isWrittenOut(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > NINE ? /[eE]/.test(text.charAt(at)) : code === POINT && (at === 0 || at === text.length - 1))
      return false;
  }
  return true;
}

/** Rounds up, so that no price counts before its time. */
export function fractionMs(digits: string): number {
  return Number(digits.slice(0, 3).padEnd(3, "0")) + (/[1-9]/.test(digits.slice(3)) ? 1 : 0);
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d{1,12}))?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)$/;
const DATE_LENGTH = "YYYY-MM-DD".length;
/** The last date that was read in full. Nearly every time falls on it. */
let recent = { date: "", digits: NaN, dayMs: NaN };

/** NaN unless that part of the text is all digits. */
export function wholeNumber(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (!(code >= ZERO && code <= NINE)) return NaN;
    number = number * 10 + (code - ZERO);
  }
  return start < end ? number : NaN;
}

/** Over 99 unless both are digits. */
function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const units = text.charCodeAt(at + 1) - ZERO;
  return tens >= 0 && units >= 0 && units <= 9 ? tens * 10 + units : 100;
}

/** The time since midnight. NaN unless that part of the text is HH:MM:SS, with up to 12 decimals. It rounds up too. */
export function clockMs(text: string, start: number, end: number): number {
  const point = start + "HH:MM:SS".length;
  if (end !== point && (end < point + 2 || end > point + 13 || text.charCodeAt(point) !== POINT)) return NaN;
  if (text.charCodeAt(start + 2) !== COLON || text.charCodeAt(start + 5) !== COLON) return NaN;
  const hours = twoDigits(text, start);
  const minutes = twoDigits(text, start + 3);
  const seconds = twoDigits(text, start + 6);
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  let timeMs = (hours * 60 + minutes) * 60 + seconds;
  let finer = 0;
  for (let at = point + 1; at < end || at <= point + 3; at++) {
    const digit = at < end ? text.charCodeAt(at) - ZERO : 0;
    if (digit < 0 || digit > 9) return NaN;
    if (at <= point + 3) timeMs = timeMs * 10 + digit;
    else finer |= digit;
  }
  return finer > 0 ? timeMs + 1 : timeMs;
}

export function isoTimeMs(text: string): number {
  const end = text.length - 1;
  const isRecent =
    end > DATE_LENGTH && text[end] === "Z" && text[DATE_LENGTH] === "T" && dateDigits(text) === recent.digits;
  const quickMs = isRecent ? recent.dayMs + clockMs(text, DATE_LENGTH + 1, end) : NaN;
  if (!Number.isNaN(quickMs)) return quickMs;
  const [, date, time, fraction = "", offset] = ISO_TIME.exec(text) ?? [];
  if (!date || !time || !offset || (date !== recent.date && !isIsoDate(date)))
    throw new InputError(`the time ${quoted(text)} is not ISO 8601 with an offset`);
  if (date !== recent.date) recent = { date, digits: dateDigits(date), dayMs: Date.parse(date) };
  return Date.parse(`${date}T${time}${offset}`) + fractionMs(fraction);
}

/** YYYYMMDD, or NaN unless the text starts with YYYY-MM-DD. */
function dateDigits(text: string): number {
  if (text[4] !== "-" || text[7] !== "-") return NaN;
  return wholeNumber(text, 0, 4) * 10_000 + wholeNumber(text, 5, 7) * 100 + wholeNumber(text, 8, 10);
}

/** A count of 10^-`digits` seconds. It is cut as text, since nanoseconds pass 2^53. */
export function countedMs(text: string, digits: number): number {
  const quickMs = digits === 3 && text.length === 13 ? wholeNumber(text, 0, text.length) : NaN;
  if (quickMs >= 0) return quickMs;
  const [, whole, fraction = ""] = /^(\d{1,20})(?:\.(\d{1,12}))?$/.exec(text) ?? [];
  const padded = whole?.padStart(digits + 1, "0") ?? "";
  const seconds = padded.slice(0, padded.length - digits);
  if (!whole || seconds.length > 11)
    throw new InputError(`the time ${quoted(text)} is no count in the feed's unit`);
  return Number(seconds) * 1000 + fractionMs(padded.slice(seconds.length) + fraction);
}
