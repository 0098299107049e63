import { addDays, isIsoDate, type IsoDate } from "@laspeyres/market";
import type { DateOrder } from "../options.js";
import { quoted } from "../problems.js";
import { cellText, isMissing, type Kind, refusal } from "./kind.js";
import { type Notation, Undecided } from "./notation.js";

interface Readings extends Readonly<Record<DateOrder, IsoDate | undefined>> {
  readonly shortYear?: boolean;
}

const MONTHS = [
  "jan january januar",
  "feb february februar",
  "mar march mär mrz märz",
  "apr april",
  "may mai",
  "jun june juni",
  "jul july juli",
  "aug august",
  "sep sept september",
  "oct october okt oktober",
  "nov november",
  "dec december dez dezember",
].map((names) => names.split(" "));

const TIME = /[T ](\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)?)(?: ?[AP]M)? ?(Z|UTC|[+-]\d{2}(?::?\d{2})?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d{1,2}|\p{L}{3,9})[-/.月] ?(\d{1,2})日?$/u;
const COMPACT = /^((?:19|20)\d{2})(\d{2})(\d{2})$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th)?[-/. ]{0,2}(\p{L}{3,9})[-/., ]{0,2}(\d{4}|\d{2})$/u;
const NAME_THEN_DAY = /^(\p{L}{3,9})[-/. ]{1,2}(\d{1,2})(?:st|nd|rd|th)?[-/., ]{1,2}(\d{4}|\d{2})$/u;
/** With dashes, the year must be whole: 19-04-02 is as likely to start with its year as to end with it. */
const YEAR_LAST = /^(\d{1,2})[-/.] ?(\d{1,2})(?:[-/.] ?(\d{4})|[/.](\d{2}))$/;
/** Five digits span 1927 to 2119, and leave out a bare year. */
const SERIAL = /^([1-7]\d{4})(?:[.,]\d+)?$/;
const SERIAL_EPOCH = "1899-12-30";
const MAX_DATE_CHARACTERS = 50;

function dateOf(year: string, month: string, day: string): IsoDate | undefined {
  const number = Number(month) || MONTHS.findIndex((names) => names.includes(month.toLowerCase())) + 1;
  const century = year.length > 2 ? "" : year < "50" ? "20" : "19";
  const date = `${century}${year}-${String(number).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return isIsoDate(date) && date >= "1800" ? date : undefined;
}

function certain(date: IsoDate | undefined, shortYear = false): Readings {
  return { "day-first": date, "month-first": date, shortYear };
}

export function dateReadingsOf(written: string): Readings {
  if (written.length > MAX_DATE_CHARACTERS) return certain(undefined);
  const text = written.normalize("NFKC").replace(TIME, "");
  const serial = SERIAL.exec(text)?.[1];
  if (serial) return certain(addDays(SERIAL_EPOCH, Number(serial)));
  let [, year, month, day] = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? [];
  if (!year) [, day, month, year] = DAY_THEN_NAME.exec(text) ?? [];
  if (!year) [, month, day, year] = NAME_THEN_DAY.exec(text) ?? [];
  if (year && month && day) return certain(dateOf(year, month, day), year.length === 2);
  const [, first, second, whole, short] = YEAR_LAST.exec(text) ?? [];
  year = whole ?? short;
  if (!first || !second || !year) return certain(undefined);
  return {
    "day-first": dateOf(year, second, first),
    "month-first": dateOf(year, first, second),
    shortYear: short !== undefined,
  };
}

/** The order that a spelling proves, if it is a date in only one. */
export function provenOrder(readings: Readings): DateOrder | undefined {
  if (readings["day-first"] === undefined)
    return readings["month-first"] === undefined ? undefined : "month-first";
  return readings["month-first"] === undefined ? "day-first" : undefined;
}

function readDate(text: string, notation: Notation): IsoDate {
  const readings = dateReadingsOf(text);
  const [dayFirst, monthFirst] = [readings["day-first"], readings["month-first"]];
  if ((dayFirst ?? monthFirst) === undefined) throw refusal(text, "is not a date; write YYYY-MM-DD");
  // Midnight in Tokyo is 15:00 UTC of the day before.
  const [, time = "", offset = ""] = TIME.exec(text) ?? [];
  if (/[1-9]/.test(time) && /^(Z|UTC|[+-][0:]+)$/i.test(offset)) {
    throw refusal(text, "is a time in UTC, which may fall on another local date; write the date alone");
  }
  const proven = provenOrder(readings);
  if (proven) notation.dateOrder.witness(proven, text, notation.line);
  const order = dayFirst === monthFirst ? "day-first" : notation.dateOrder.value;
  const date = order && readings[order];
  if (date === undefined) {
    throw new Undecided(
      "date-order",
      `${quoted(text)} could be ${String(dayFirst)} or ${String(monthFirst)}; pass --day-first or --month-first`,
    );
  }
  if (readings.shortYear) notation.shortYear ??= { line: notation.line, text, date };
  return date;
}

const MAX_CACHED_DATES = 100_000;

export const date: Kind<IsoDate> = {
  evidence: "date-order",
  read(cell, notation) {
    const text = cellText(cell);
    const cached = notation.dates.get(text);
    if (cached !== undefined || isMissing(text)) return cached;
    const value = readDate(text, notation);
    if (notation.dates.size < MAX_CACHED_DATES) notation.dates.set(text, value);
    return value;
  },
};
