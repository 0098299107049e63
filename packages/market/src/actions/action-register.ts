import type { Action } from "./action.js";
import { describeAction } from "./action.js";
import { type Announcement, isCancellation } from "./announcement.js";

/** The vendor's id if there is one. Otherwise the child is part of the key: a company can spin off two in a day. */
export function actionKey({ actionId, id, type, exDate, otherId }: Announcement): string {
  return JSON.stringify(actionId === undefined ? [id, type, exDate, otherId ?? ""] : [id, actionId]);
}

/** Equal for two announcements or actions that would do the same to an index. */
export function termsOf(action: Announcement | Action): string {
  const terms: Announcement = action;
  if (isCancellation(terms)) return "cancelled";
  const { id, type, exDate, amount, currency, held, price, otherId, franked, conduit } = terms;
  return JSON.stringify([
    id,
    type,
    exDate,
    amount,
    currency,
    terms.new,
    held,
    price,
    otherId,
    franked,
    conduit,
  ]);
}

/** Each source's latest word on one action. */
export type Testimony = readonly Announcement[];

/** A source's later announcement replaces its earlier one; an older one that arrives afterwards does not. */
export function withAnnouncement(testimony: Testimony, announcement: Announcement): Testimony {
  const earlier = testimony.find(({ source }) => source === announcement.source);
  if (earlier?.announced !== undefined && (announcement.announced ?? "~") < earlier.announced)
    return testimony;
  return [...testimony.filter((other) => other !== earlier), announcement];
}

export type Verdict =
  | { readonly status: "confirmed" | "cancelled"; readonly announcement: Announcement }
  | { readonly status: "disputed"; readonly announcement: Announcement; readonly reason: string };

/** What the sources say together. While they disagree, nothing is confirmed. */
export function verdictOf(testimony: Testimony): Verdict | undefined {
  const announcement = testimony.at(-1);
  if (!announcement) return undefined;
  const dissent = testimony.find((other) => termsOf(other) !== termsOf(announcement));
  if (!dissent) return { status: isCancellation(announcement) ? "cancelled" : "confirmed", announcement };
  const [one, other] = [dissent, announcement].map(({ source }) => source ?? "an unnamed source");
  const reason = `${String(one)} and ${String(other)} disagree on ${describeAction(announcement)}`;
  return { status: "disputed", announcement, reason };
}
