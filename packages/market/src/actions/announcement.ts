import { type Currency, parseCurrency } from "../currency.js";
import { isIsoDate, type IsoDate } from "../dates.js";
import { type Decimal, ZERO } from "../decimal.js";
import { InputError } from "../input-error.js";
import { type Action, ACTION_ORDER, isActionType, type TaxRelief } from "./action.js";

/** One row of `actions.csv`, or one message from a vendor, before it is checked. */
export interface Announcement {
  readonly exDate: IsoDate;
  readonly id: string;
  readonly type: string;
  readonly amount?: Decimal;
  readonly currency?: Currency;
  readonly new?: Decimal;
  readonly held?: Decimal;
  readonly price?: Decimal;
  readonly otherId?: string;
  readonly franked?: Decimal;
  readonly conduit?: Decimal;
  readonly actionId?: string;
  readonly announced?: IsoDate;
  readonly status?: string;
  /** The vendor that sent it. */
  readonly source?: string;
  readonly place?: string;
}

const STANDING = ["confirmed", "announced", "amended", "estimated"];
const CANCELLED = ["cancelled", "canceled"];

export function isCancellation({ status }: Announcement): boolean {
  return status !== undefined && CANCELLED.includes(status);
}

/** The action that an announcement describes, or undefined when it cancels one. Throws if it is impossible. */
export function actionOf(
  announcement: Announcement,
  instruments: { has(id: string): boolean },
): Action | undefined {
  const { id, exDate, type, status, announced, place } = announcement;
  for (const date of [exDate, announced ?? exDate]) {
    if (!isIsoDate(date)) throw new InputError(`"${date}" is not a date; write YYYY-MM-DD`);
  }
  if (!isActionType(type)) {
    throw new InputError(`type "${type}" is not one of ${Object.keys(ACTION_ORDER).join(", ")}`);
  }
  if (!instruments.has(id)) throw new InputError(`id "${id}" is not among the instruments`);
  if (isCancellation(announcement)) return undefined;
  if (status !== undefined && !STANDING.includes(status)) {
    throw new InputError(`status "${status}" is not one of ${STANDING.join(", ")}, cancelled`);
  }
  const event = { id, exDate, place };
  switch (type) {
    case "cash_dividend":
    case "optional_dividend":
    case "special_dividend":
    case "capital_repayment":
      return { ...event, type, ...cash(announcement), ...taxRelief(announcement) };
    case "treasury_dividend":
      return { ...event, type, ...ratio(announcement), ...taxRelief(announcement) };
    case "split":
    case "stock_dividend":
    case "bonus_issue":
      return { ...event, type, ...ratio(announcement) };
    case "spin_off":
    case "stock_distribution":
      return { ...event, type, ...ratio(announcement), ...child(announcement, instruments) };
  }
}

function required(announcement: Announcement, column: "amount" | "new" | "held"): Decimal {
  const value = announcement[column];
  if (!value) throw new InputError(`a ${announcement.type} needs "${column}"`);
  return value;
}

function cash(announcement: Announcement): { amount: Decimal; currency?: Currency } {
  const amount = required(announcement, "amount");
  if (amount.lt(0)) throw new InputError(`amount ${amount.toString()} is negative`);
  if (announcement.currency === undefined) return { amount };
  const currency = parseCurrency(announcement.currency);
  if (!currency) throw new InputError(`currency "${announcement.currency}" is not a three-letter code`);
  return { amount, currency };
}

function ratio(announcement: Announcement): { new: Decimal; held: Decimal } {
  const terms = { new: required(announcement, "new"), held: required(announcement, "held") };
  if (terms.new.gt(0) && terms.held.gt(0)) return terms;
  throw new InputError(
    `the ratio of ${terms.new.toString()} new for ${terms.held.toString()} held is not positive`,
  );
}

function taxRelief({ franked, conduit }: Announcement): TaxRelief {
  const [first, second] = [franked ?? ZERO, conduit ?? ZERO];
  if (first.gte(0) && second.gte(0) && first.plus(second).lte(1)) return { franked, conduit };
  throw new InputError(
    `franked ${first.toString()} and conduit ${second.toString()} must sum to between 0 and 1`,
  );
}

function child({ id, type, otherId, price }: Announcement, instruments: { has(id: string): boolean }) {
  if (otherId === undefined)
    throw new InputError(`a ${type} needs "other_id", the company that is handed out`);
  if (otherId === id)
    throw new InputError(`other_id is ${id} itself; new shares of its own are a stock_dividend`);
  if (price?.lt(0)) throw new InputError(`price ${price.toString()} is negative`);
  // A child that is dropped never needs a listing, but it can be valued only if its price is given.
  if (!price && !instruments.has(otherId)) {
    throw new InputError(
      `other_id "${otherId}" is not among the instruments, and no "price" is given for it`,
    );
  }
  return { otherId, price };
}
