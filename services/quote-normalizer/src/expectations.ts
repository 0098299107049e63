import {
  actionKey,
  type Announcement,
  type Close,
  CloseHistory,
  entry,
  isCancellation,
  type IsoDate,
} from "@laspeyres/market";
import type { SuppliedCloses } from "@laspeyres/streaming";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** What an action whose effect cannot be worked out here may leave of a price, at the least. */
const UNKNOWN_EFFECT = 0.2;

/** Where a price should be, from the loaded closes and the actions that have gone ex. */
export class Expectations {
  readonly #closes = new CloseHistory();
  /** By instrument and action: the last word on it, from any source. */
  readonly #actions = new Map<string, Map<string, Announcement>>();

  /** Standby closes are loaded ahead of their day, so they would be a look into the future. */
  supply({ standby, closes }: SuppliedCloses): void {
    for (const { id, date, close } of standby ? [] : closes)
      if (close.gt(0)) this.#closes.set(id, date, { close: close.toFixed() });
  }

  announce(announcement: Announcement): void {
    const actions = entry(this.#actions, announcement.id, () => new Map<string, Announcement>());
    if (isCancellation(announcement)) actions.delete(actionKey(announcement));
    else actions.set(actionKey(announcement), announcement);
  }

  forgetBefore(date: IsoDate): void {
    this.#closes.forgetBefore(date);
  }

  close(id: string, through: IsoDate): Close | undefined {
    return this.#closes.latest(id, through);
  }

  /** Two sources may number one action differently. */
  between(id: string, after: IsoDate, through: IsoDate): Announcement[] {
    const due = [...(this.#actions.get(id)?.values() ?? [])].filter(
      ({ exDate }) => exDate > after && exDate <= through,
    );
    return [...new Map(due.map((action) => [action.exDate + action.type, action])).values()];
  }

  /** What a price of the date `after` has become by the date `through`. */
  carried(id: string, value: number, after: IsoDate, through: IsoDate): Range {
    let [low, high] = [value, value];
    for (const { type, amount, currency, held, new: added } of this.between(id, after, through)) {
      const perHeld = held && added?.gt(0) ? added.div(held).toNumber() : undefined;
      const isIssue = type === "stock_dividend" || type === "bonus_issue";
      if (perHeld !== undefined && (type === "split" || isIssue)) {
        const shares = perHeld + (isIssue ? 1 : 0);
        [low, high] = [low / shares, high / shares];
      } else if (amount && currency === undefined) low *= Math.max(1 - amount.toNumber() / value, 0.001);
      else if (type !== "cash_dividend") low *= UNKNOWN_EFFECT;
    }
    return { low, high };
  }
}
