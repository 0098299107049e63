import { Calendars } from "../calendar/calendars.js";
import { Decimal } from "../decimal.js";
import type { BondTerms, SinkingInstalment } from "./terms.js";

export const LONDON = new Calendars().get("XLON");
export const WEEKDAYS = new Calendars().get("weekdays");

/** 6%, half-yearly on the 15th of March and September, unless `changes` say otherwise. */
export function bond(changes: Partial<BondTerms> = {}): BondTerms {
  return {
    couponRate: new Decimal("0.06"),
    frequency: 2,
    issue: "2023-03-15",
    maturity: "2026-03-15",
    endOfMonth: false,
    dayCount: "30/360",
    exCouponDays: 0,
    exCouponUnit: "calendar",
    settlementDays: 0,
    quote: "clean",
    sinking: [],
    ...changes,
  };
}

export function instalments(fractions: Record<string, string>): SinkingInstalment[] {
  return Object.entries(fractions).map(([date, fraction]) => ({ date, fraction: new Decimal(fraction) }));
}

/** One bond of the grid that scripts/generate-bond-fixtures.py writes. */
export interface ReferenceBond {
  readonly name: string;
  readonly terms: Partial<BondTerms>;
  readonly rate: string;
  readonly sinking: Record<string, string>;
  readonly trade: readonly [trade: string, settlement: string];
  readonly points: readonly (readonly [
    settlement: string,
    yearlyYield: string,
    accrued: number,
    clean: number,
    macaulay: number,
    modified: number,
  ])[];
}
