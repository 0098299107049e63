import { addDays, canonicalJson, compareText, entry, type IsoDate, paymentsGoingEx } from "@laspeyres/market";
import type { Basket, ComingAction, Forecast, Reference } from "@laspeyres/streaming";
import type { Register } from "./register.js";

const BOND_DAYS = 30;
/** Settlement and ex-coupon days reach this much further into a calendar. */
const BOND_MARGIN_DAYS = 45;

/** What is coming for each index, kept up with its basket and with the actions. */
export class Forecaster {
  readonly #baskets = new Map<string, { readonly date: IsoDate; readonly ids: ReadonlySet<string> }>();
  readonly #published = new Map<string, string>();
  readonly #outdated = new Set<string>();

  constructor(
    private readonly register: Register,
    private readonly reference: Reference,
  ) {}

  follow({ index, date, constituents }: Basket): void {
    if (date === undefined) return;
    this.#baskets.set(index, { date, ids: new Set(constituents.map(({ id }) => id)) });
    this.#outdated.add(index);
  }

  /** Something has changed about this instrument, or with none named, about any. */
  touch(id?: string): void {
    for (const [index, { ids }] of this.#baskets)
      if (id === undefined || ids.has(id)) this.#outdated.add(index);
  }

  remember(forecast: Forecast): void {
    this.#published.set(forecast.index, canonicalJson(forecast));
  }

  /** The forecasts that differ from those last published. */
  changes(): Forecast[] {
    const coming = new Map<string, ComingAction[]>();
    const forecasts = [...this.#baskets].flatMap(([index, { date, ids }]) => {
      if (!this.#outdated.has(index)) return [];
      const actions = [...ids].flatMap((id) => entry(coming, `${date} ${id}`, () => this.#coming(id, date)));
      actions.sort(
        ({ announcement: left }, { announcement: right }) =>
          compareText(left.exDate, right.exDate) || compareText(left.id, right.id),
      );
      const forecast = { index, after: date, actions };
      return this.#published.get(index) === canonicalJson(forecast) ? [] : forecast;
    });
    this.#outdated.clear();
    for (const forecast of forecasts) this.remember(forecast);
    return forecasts;
  }

  #coming(id: string, after: IsoDate): ComingAction[] {
    const announced = [...this.register.verdicts(id, this.reference.decisions).values()]
      .filter(({ status, announcement }) => status !== "cancelled" && announcement.exDate > after)
      .map(({ status, announcement }) => ({ status, announcement }));
    const { bond, exchange = "" } = this.reference.instruments.get(id) ?? {};
    const calendar = this.reference.calendars.find(exchange);
    if (!bond || !calendar?.covers(after) || !calendar.covers(addDays(after, BOND_DAYS + BOND_MARGIN_DAYS)))
      return announced;
    const scheduled = paymentsGoingEx(bond, calendar, after, addDays(after, BOND_DAYS))
      .filter(
        ({ type, exDate }) =>
          !announced.some(({ announcement }) => announcement.type === type && announcement.exDate === exDate),
      )
      .map(({ type, exDate, amount }) => ({
        status: "scheduled",
        announcement: { id, type, exDate, amount },
      }));
    return [...announced, ...scheduled];
  }
}
