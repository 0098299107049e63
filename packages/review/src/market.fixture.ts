import { readFileSync } from "node:fs";
import {
  ActionSchedule,
  type Action,
  addDays,
  Calendars,
  CloseHistory,
  Decimal,
  emptyResearch,
  entry,
  FixHistory,
  type Instrument,
  known,
  type Market,
  Withholding,
} from "@laspeyres/market";
import { parseRulebook, type Rulebook, SHIPPED_RULEBOOKS } from "@laspeyres/rulebooks";
import type { Outcome } from "./outcome.js";

type Figure = number | string;
/** One figure for every day, or one for each. A day whose price is undefined has no row. */
type Daily = Figure | ((date: string) => Figure | undefined);

export interface Stock extends Partial<Instrument> {
  readonly id: string;
  readonly price?: Daily;
  readonly volume?: Daily;
  readonly attributes?: Readonly<Record<string, Figure | boolean | undefined>>;
}

export interface Setup {
  readonly from: string;
  readonly to: string;
  /** Every stock has these unless it says otherwise. */
  readonly attributes?: Stock["attributes"];
  readonly actions?: readonly Action[];
  /** Units of each currency for one dollar. */
  readonly perDollar?: Readonly<Record<string, Figure>>;
  readonly calendars?: Calendars;
}

const SHIPPED_CALENDARS = new Calendars();

/** Unless told otherwise, a stock is American, costs $10, is worth $1bn, floats freely and trades $10m a day. */
export function marketOf(stocks: readonly Stock[], setup: Setup): Market {
  const { from, to, calendars = SHIPPED_CALENDARS } = setup;
  const market = {
    instruments: new Map<string, Instrument>(),
    closes: new CloseHistory(),
    fixes: new FixHistory(),
    actions: new ActionSchedule(),
    announcements: [],
    withholding: new Withholding([{ country: "US", rate: new Decimal("0.3") }]),
    calendars,
    ...emptyResearch(),
  };
  const sessions = new Map<string, string[]>();
  const on = (figure: Daily, date: string) =>
    (typeof figure === "function" ? figure(date) : figure)?.toString();
  for (const { price = 10, volume = 1_000_000, attributes, ...given } of stocks) {
    const instrument: Instrument = {
      currency: "USD",
      exchange: "XNYS",
      type: "common",
      country: "US",
      ...given,
    };
    const { id, exchange, listed = from } = instrument;
    market.instruments.set(id, instrument);
    const calendar = calendars.find(exchange) ?? calendars.get("weekdays");
    for (const date of entry(sessions, exchange, () =>
      datesBetween(from, to).filter((day) => calendar.isOpen(day)),
    )) {
      const close = date < listed ? undefined : on(price, date);
      if (close !== undefined) market.closes.set(id, date, { close, volume: on(volume, date) });
    }
    for (const [name, value] of Object.entries({
      shares: 1e8,
      free_float: 1,
      ...setup.attributes,
      ...attributes,
    })) {
      if (value !== undefined) market.attributes.set({ date: from, id, name, value: String(value) });
    }
  }
  for (const [quote, rate] of Object.entries(setup.perDollar ?? {}))
    for (const date of datesBetween(from, to))
      market.fixes.set({ date, base: "USD", quote, rate: new Decimal(rate) });
  setup.actions?.forEach((action, index) => market.actions.set(String(index), action));
  return market;
}

export function datesBetween(from: string, to: string): string[] {
  const dates: string[] = [];
  for (let date = from; date <= to; date = addDays(date, 1)) dates.push(date);
  return dates;
}

/** Ids run from `${prefix}01`, and `make` gets the same number. */
export function many(
  prefix: string,
  count: number,
  make: (number: number) => Omit<Stock, "id"> = () => ({}),
): Stock[] {
  return Array.from({ length: count }, (_, index) => ({
    id: prefix + String(index + 1).padStart(2, "0"),
    ...make(index + 1),
  }));
}

export function shipped(id: string): Rulebook {
  return parseRulebook(readFileSync(new URL(`${id}.yaml`, SHIPPED_RULEBOOKS), "utf8"), id).rulebook;
}

/** Reviewed each quarter, on the 1st Friday's data, unless `review` has a schedule of its own. */
export function rulebookWith(review: object, rest: object = {}): Rulebook {
  const schedule = { months: [3, 6, 9, 12], selection: "1st friday", implementation: "3rd friday" };
  const document = {
    id: "T",
    convention: "plain",
    calendar: "XNYS",
    base: { date: "2026-01-02", level: 1000 },
    series: [{ id: "T", return: "price", currency: "USD" }],
    review: { schedule, weight: { by: "equal" }, ...review },
    ...rest,
  };
  return parseRulebook(JSON.stringify(document), "t.json").rulebook;
}

export function split(id: string, exDate: string, fresh: number, held: number): Action {
  return { type: "split", id, exDate, new: new Decimal(fresh), held: new Decimal(held) };
}

export const idsOf = ({ members }: Pick<Outcome, "members">) => members.map(({ id }) => id).sort();

export const memberOf = ({ members }: Pick<Outcome, "members">, id: string) =>
  known(
    members.find((member) => member.id === id),
    id,
  );

export const weightOf = (outcome: Pick<Outcome, "members">, id: string) =>
  memberOf(outcome, id).weight.toNumber();

export const reasonOf = ({ decisions }: Outcome, id: string) =>
  known(
    decisions.find((one) => one.id === id),
    id,
  ).reason;

/** "in", or the name of the rule that left it out. */
export function fateOf(outcome: Outcome, id: string): string {
  return idsOf(outcome).includes(id) ? "in" : reasonOf(outcome, id).replace(/( \(.*?\))?:.*/, "");
}
