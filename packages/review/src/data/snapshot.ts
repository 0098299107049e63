import { accruedOn } from "@laspeyres/engine";
import {
  type Action,
  addDays,
  type Calendar,
  compareText,
  type Currency,
  type DailyPrice,
  type Dated,
  type Decimal,
  endsListing,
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

  /** The last close in the instrument's own currency, carried through any split since. A bond's includes its interest. */
  price(id: string): Decimal | undefined {
    const close = this.close(id);
    return close?.price
      .div(this.sharesPerShare(id, close.date))
      .plus(accruedOn(id, this.date, this.#market) ?? 0);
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
    return this.actionsAfter(id, since).reduce((ratio, action) => ratio.times(splitRatio(action)), ONE);
  }

  /** How the count of shares outstanding has grown since then: by those, and by issues, buybacks and sinking payments. */
  growthInShares(id: string, since: IsoDate): Decimal {
    return this.actionsAfter(id, since).reduce((ratio, action) => {
      if (action.type === "share_change" || action.type === "buyback")
        return ratio.times(action.new).div(action.held);
      if (action.type === "sinking_payment")
        return ratio.times(action.held.minus(action.new)).div(action.held);
      const isTakenUp =
        action.type === "rights_issue" &&
        action.price?.lt(this.close(id, addDays(action.exDate, -1))?.price ?? 0);
      return ratio.times(isTakenUp ? action.held.plus(action.new).div(action.held) : splitRatio(action));
    }, ONE);
  }

  /** The action that has ended the listing, unless it has been listed anew since. */
  ending({ id, listed = "" }: Instrument): Action | undefined {
    return this.actionsAfter(id, listed).find(endsListing);
  }

  actionsAfter(id: string, since: IsoDate): Action[] {
    if (since >= this.date) return [];
    this.#actions ??= groupBy(this.#market.actions.between("", this.date), (action) => action.id);
    return this.#actions.get(id)?.filter(({ exDate }) => exDate > since) ?? [];
  }

  calendar(exchange: string): Calendar {
    return this.#market.calendars.get(exchange);
  }

  /** An exchange's trading days after `after`, up to and including `through`. */
  tradingDays(exchange: string, after: IsoDate, through = this.date): number {
    return entry(this.#tradingDays, exchange + after + through, () =>
      this.calendar(exchange).count(after, through),
    );
  }

  #notLater(date: IsoDate): IsoDate {
    if (date > this.date) throw new Error(`internal error: a review of ${this.date} asked for ${date}`);
    return date;
  }
}

function splitRatio(action: Action): Decimal {
  if (action.type === "split") return action.new.div(action.held);
  return action.type === "stock_dividend" || action.type === "bonus_issue"
    ? action.held.plus(action.new).div(action.held)
    : ONE;
}
