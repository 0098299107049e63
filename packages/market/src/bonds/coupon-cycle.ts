import { type IsoDate, utcDate } from "../dates.js";
import { type BondTerms, periodsPerYear } from "./terms.js";

export function dateParts(date: IsoDate): [year: number, month: number, day: number] {
  return [Number(date.slice(0, 4)), Number(date.slice(5, 7)), Number(date.slice(8))];
}

function daysInMonth(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

export function isMonthEnd(date: IsoDate): boolean {
  const [year, month, day] = dateParts(date);
  return day >= 28 && day === daysInMonth(year, month);
}

export function paysAtMonthEnd(terms: BondTerms): boolean {
  return terms.endOfMonth && isMonthEnd(terms.maturity);
}

/** The regular coupon dates in order, from the last one on or before the issue date up to maturity. */
export function couponCycle(terms: BondTerms): IsoDate[] {
  const [year, lastMonth, maturityDay] = dateParts(terms.maturity);
  const day = paysAtMonthEnd(terms) ? 31 : maturityDay;
  const dates = [terms.maturity];
  // Each date comes from maturity, not from its neighbour, so that a February does not pull the rest to the 28th.
  for (let month = lastMonth, date = terms.maturity; date > terms.issue;) {
    month -= 12 / periodsPerYear(terms);
    date = utcDate(Date.UTC(year, month - 1, Math.min(day, daysInMonth(year, month))));
    dates.push(date);
  }
  return dates.reverse();
}
