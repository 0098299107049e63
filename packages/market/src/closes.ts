import { entry } from "./collections.js";
import { type Dated, DatedSeries } from "./dated-series.js";
import type { IsoDate } from "./dates.js";
import { Decimal } from "./decimal.js";

/** An official, unadjusted close. Numbers stay exact text until used: a history holds millions of them. */
export interface DailyPrice {
  readonly close: string;
  readonly volume?: string;
}

export interface Close {
  /** The exchange's local date. */
  readonly date: IsoDate;
  readonly price: Decimal;
}

/** Every instrument's closes by date. */
export class CloseHistory {
  readonly #byId = new Map<string, DatedSeries<DailyPrice>>();
  #lastDate: IsoDate | undefined;

  /** Returns what the instrument had on that date before, if anything. */
  set(id: string, date: IsoDate, price: DailyPrice): DailyPrice | undefined {
    if (date > (this.#lastDate ?? "")) this.#lastDate = date;
    return entry(this.#byId, id, () => new DatedSeries<DailyPrice>()).set(date, price);
  }

  /** The newest close on or before `date`. */
  latest(id: string, date: IsoDate): Close | undefined {
    const found = this.#byId.get(id)?.latest(date);
    return found && { date: found.date, price: new Decimal(found.value.close) };
  }

  /** The rows dated after `after`, up to and including `through`, oldest first. */
  between(id: string, after: IsoDate, through: IsoDate): Dated<DailyPrice>[] {
    return this.#byId.get(id)?.between(after, through) ?? [];
  }

  /** The last date on which any instrument has a close. */
  get lastDate(): IsoDate | undefined {
    return this.#lastDate;
  }

  /** Forgets all that cannot be the latest close on `date` or after it. */
  forgetBefore(date: IsoDate): void {
    for (const series of this.#byId.values()) series.forgetBefore(date);
  }
}
