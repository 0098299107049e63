import { packDigits, type PackedNumber, unpack } from "@laspeyres/market";
import type { LiveNote } from "../adapter.js";
import { type BookChange, Depth, type Side } from "./depth.js";

/** The text of each side's last change, in any book. The quote that follows need not write it out again. */
const latest = { bid: { packed: NaN, text: "" }, ask: { packed: NaN, text: "" } };

/**
 * One instrument's order book. Only its top is subscribed to, so most books are a bid and an ask with no ids. Those are
 * kept as two packed numbers, as each further object would miss the processor's cache. Any other book is a `Depth`.
 */
export class Book implements LiveNote {
  /** "" for an empty side. They count only while there is no depth. */
  #bid: PackedNumber = "";
  #ask: PackedNumber = "";
  #depth: Depth | undefined;

  constructor(saved: string) {
    if (saved) this.#depth = new Depth(saved);
  }

  get saved(): string {
    if (this.#depth) return this.#depth.saved;
    const bid = unpack(this.#bid);
    const ask = unpack(this.#ask);
    return bid && ask ? `bid ${bid} \x01ask ${ask} ` : bid ? `bid ${bid} ` : ask && `ask ${ask} `;
  }

  add(side: Side, price: string, id: string): void {
    const isFirst = !this.#depth && !id && (side === "bid" ? this.#bid : this.#ask) === "";
    if (!isFirst || !this.#replace(side, price)) this.#deepened().add(side, price, id);
  }

  /** False when it names no side and no entry of the book. If it throws, nothing has changed. */
  apply(change: BookChange): boolean {
    const { action, side, level, price } = change;
    const isOfTop = level === undefined ? action !== "delete" : level === 1 && action === "change";
    if (side && isOfTop && !change.id && !change.formerId && this.#flatten() && this.#replace(side, price))
      return true;
    return this.#deepened().apply(change);
  }

  /** Takes out the entries that the change would replace. */
  withdraw(change: BookChange): void {
    this.#deepened().withdraw(change);
  }

  best(side: Side): string {
    if (this.#depth) return this.#depth.best(side);
    const price = side === "bid" ? this.#bid : this.#ask;
    const { packed, text } = side === "bid" ? latest.bid : latest.ask;
    return price === packed ? text : unpack(price);
  }

  /** False for a price that is not plain. */
  #replace(side: Side, price: string): boolean {
    const packed = packDigits(price, 0, price.length);
    if (packed === undefined) return false;
    if (side === "bid") this.#bid = packed;
    else this.#ask = packed;
    const last = side === "bid" ? latest.bid : latest.ask;
    last.packed = packed;
    last.text = price;
    return true;
  }

  #deepened(): Depth {
    return (this.#depth ??= new Depth(this.saved));
  }

  /** False if the book needs its depth. */
  #flatten(): boolean {
    const depth = this.#depth;
    if (!depth?.isTopOnly) return !depth;
    [this.#bid, this.#ask, this.#depth] = [depth.best("bid"), depth.best("ask"), undefined];
    return true;
  }
}
