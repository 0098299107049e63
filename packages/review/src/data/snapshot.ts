import {
  type Action,
  addDays,
  type Calendar,
  compareText,
  type Currency,
  type DailyPrice,
  type Dated,
  type Decimal,
  entry,
  groupBy,
  InputError,
  type Instrument,
  type IsoDate,
  majorCurrency,
  ONE,
  type Product,
} from "@laspeyres/market";
import type { ReviewData } from "./review-data.js";

/** The market as it stood at one close. Measures get nothing else, so none can see a later date. */
export class Snapshot {
  readonly #market: ReviewData;
  readonly #rates = new Map<string, Decimal>();
  readonly #tradingDays = new Map<string, number>();
  #actions: Map<string, Action[]> | undefined;
  #products: Map<string, Product[]> | undefined;

  constructor(
    market: ReviewData,
    readonly date: IsoDate,
  ) {
    this.#market = market;
  }

  at(date: IsoDate): Snapshot {
    return new Snapshot(this.#market, this.#notLater(date));
  }

  /** Every instrument on file, by id. One that lists later has no data here. */
  instruments(): Instrument[] {
    return [...this.#market.instruments.values()].sort((left, right) => compareText(left.id, right.id));
  }

  isListed({ id, listed }: Instrument): boolean {
    return listed === undefined ? this.close(id) !== undefined : listed <= this.date;
  }

  close(id: string, date = this.date) {
    return this.#market.closes.latest(id, this.#notLater(date));
  }

  /** The last close in the instrument's own currency, carried through any split since. */
  price(id: string): Decimal | undefined {
    const close = this.close(id);
    return close?.price.div(this.sharesPerShare(id, close.date));
  }

  closesAfter(id: string, after: IsoDate): Dated<DailyPrice>[] {
    return this.#market.closes.between(id, after, this.date);
  }

  attribute(id: string, name: string): Dated<string> | undefined {
    return this.#market.attributes.latest(id, name, this.date);
  }

  parameter(index: string, name: string): Decimal | undefined {
    return this.#market.parameters.latest(index, name, this.date);
  }

  /** By the stock that they follow. */
  get products(): ReadonlyMap<string, readonly Product[]> {
    return (this.#products ??= groupBy(this.#market.products.latest(this.date), ({ id }) => id));
  }

  rate(from: Currency, to: Currency, date = this.date): Decimal {
    if (from === to) return ONE;
    return entry(this.#rates, from + to + date, () => {
      const found = this.#market.fixes.on(this.#notLater(date)).convert(from, to);
      if (found) return found.rate;
      throw new InputError(
        `no rate from ${majorCurrency(from)} to ${majorCurrency(to)} on or before ${date}; add one, or a cross, to fx.csv`,
      );
    });
  }

  /** How many shares one share of `since` has become, through splits and their kin. */
  sharesPerShare(id: string, since: IsoDate): Decimal {
    if (since >= this.date) return ONE;
    this.#actions ??= groupBy(this.#market.actions.between("", this.date), (action) => action.id);
    return (this.#actions.get(id) ?? []).reduce(
      (ratio, action) => (action.exDate > since ? ratio.times(shareRatio(action)) : ratio),
      ONE,
    );
  }

  calendar(exchange: string): Calendar {
    return this.#market.calendars.get(exchange);
  }

  /** An exchange's trading days after `after`, up to and including `through`. */
  tradingDays(exchange: string, after: IsoDate, through = this.date): number {
    return entry(this.#tradingDays, exchange + after + through, () => {
      const calendar = this.calendar(exchange);
      let count = 0;
      for (let date = through; date > after; date = addDays(date, -1)) if (calendar.isOpen(date)) count++;
      return count;
    });
  }

  #notLater(date: IsoDate): IsoDate {
    if (date > this.date) throw new Error(`internal error: a review of ${this.date} asked for ${date}`);
    return date;
  }
}

/** Each type is named, so that a new one cannot compile until someone has said what it does to a share count. */
function shareRatio(action: Action): Decimal {
  switch (action.type) {
    case "split":
      return action.new.div(action.held);
    case "stock_dividend":
    case "bonus_issue":
      return action.held.plus(action.new).div(action.held);
    case "cash_dividend":
    case "optional_dividend":
    case "special_dividend":
    case "capital_repayment":
    case "treasury_dividend":
    case "spin_off":
    case "stock_distribution":
      return ONE;
  }
}
