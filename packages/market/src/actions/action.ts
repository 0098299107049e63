import type { Currency } from "../currency.js";
import type { IsoDate } from "../dates.js";
import type { Decimal } from "../decimal.js";

interface Event {
  readonly id: string;
  readonly exDate: IsoDate;
  /** Where it was read, for messages: `actions.csv:12`. */
  readonly place?: string;
}

/** A holder gets `new` shares for every `held`. */
interface Ratio {
  readonly new: Decimal;
  readonly held: Decimal;
}

/** The parts of an Australian dividend that bear no withholding tax. */
export interface TaxRelief {
  readonly franked?: Decimal;
  readonly conduit?: Decimal;
}

export interface CashDistribution extends Event, TaxRelief {
  readonly type: "cash_dividend" | "optional_dividend" | "special_dividend" | "capital_repayment";
  /** Per share, before that day's share events. */
  readonly amount: Decimal;
  /** The instrument's own when left out. */
  readonly currency?: Currency;
}

/** Shares out of the company's own holding: no new ones are issued, so it counts as cash. */
export interface TreasuryDividend extends Event, Ratio, TaxRelief {
  readonly type: "treasury_dividend";
}

export interface ShareRatio extends Event, Ratio {
  readonly type: "split" | "stock_dividend" | "bonus_issue";
}

export interface SpinOff extends Event, Ratio {
  readonly type: "spin_off" | "stock_distribution";
  readonly otherId: string;
  /** One share of the child, in the parent's currency. */
  readonly price?: Decimal;
}

export type Action = CashDistribution | TreasuryDividend | ShareRatio | SpinOff;

/** For one instrument on one date: cash, then spin-offs, then share ratios. */
export const ACTION_ORDER: Readonly<Record<Action["type"], number>> = {
  cash_dividend: 0,
  optional_dividend: 0,
  special_dividend: 0,
  capital_repayment: 0,
  treasury_dividend: 1,
  spin_off: 2,
  stock_distribution: 2,
  split: 3,
  stock_dividend: 3,
  bonus_issue: 3,
};

export function isActionType(text: string): text is Action["type"] {
  return Object.hasOwn(ACTION_ORDER, text);
}

export function describeAction({ type, id, exDate, place }: Event & { readonly type: string }): string {
  return `the ${type} of ${id} on ${exDate}${place === undefined ? "" : ` (${place})`}`;
}
