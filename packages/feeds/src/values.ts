import { InputError, isIsoDate, parseDecimal } from "@laspeyres/market";

export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}...` : text}"`;
}

/** Multiplies decimal text by a power of ten. What is no number comes back as it is, for the checks to name. */
export function shifted(text: string, places: number): string {
  if (places === 0 && !/[eE]|^\.|\.$/.test(text)) return text;
  return parseDecimal(text)?.times(`1e${places}`).toFixed() ?? text;
}

/** Rounds up, so that no price counts before its time. */
export function fractionMs(digits: string): number {
  return Number(digits.slice(0, 3).padEnd(3, "0")) + (/[1-9]/.test(digits.slice(3)) ? 1 : 0);
}

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d{1,12}))?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d)$/;
let checkedDate = "";

export function isoTimeMs(text: string): number {
  const [, date, time, fraction = "", offset] = ISO_TIME.exec(text) ?? [];
  if (!date || !time || !offset || (date !== checkedDate && !isIsoDate(date)))
    throw new InputError(`the time ${quoted(text)} is not ISO 8601 with an offset`);
  checkedDate = date;
  return Date.parse(`${date}T${time}${offset}`) + fractionMs(fraction);
}

/** A count of 10^-`digits` seconds. It is cut as text, since nanoseconds pass 2^53. */
export function countedMs(text: string, digits: number): number {
  const [, whole, fraction = ""] = /^(\d{1,20})(?:\.(\d{1,12}))?$/.exec(text) ?? [];
  const padded = whole?.padStart(digits + 1, "0") ?? "";
  const seconds = padded.slice(0, padded.length - digits);
  if (!whole || seconds.length > 11)
    throw new InputError(`the time ${quoted(text)} is no count in the feed's unit`);
  return Number(seconds) * 1000 + fractionMs(padded.slice(seconds.length) + fraction);
}
