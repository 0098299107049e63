import {
  Decimal,
  grown,
  IdMap,
  type IsoDate,
  known,
  type Observation,
  type PriceBook,
  round,
  shortFloat,
  unpackFloat,
} from "@laspeyres/market";

/** How an index reads prices. Indices that agree on this share one board. */
export interface PriceRule {
  /** The calculation day; an exchange's next day stays out. */
  readonly date: IsoDate;
  readonly source: "last" | "mid";
  readonly decimals: number | undefined;
}

/** The current prices of the instruments that some indices hold, as floats for speed and as text for exactness. */
export class PriceBoard {
  /** By slot. Each is within two roundings of the exact price. Replaced when it grows, so never keep it. */
  values = new Float64Array(64);
  /** By slot. */
  readonly ids: string[] = [];
  readonly #observations: (Observation | undefined)[] = [];
  readonly #slots = new IdMap<number>();
  /** By slot: the value is that of a newer observation, which the book has. */
  #isBehind = new Uint8Array(64);
  readonly #kind: Observation["kind"];
  /** With no more, a price needs no rounding. A mid has one more than its sides. */
  readonly #unroundedDecimals: number;

  constructor(
    private readonly book: PriceBook,
    readonly rule: PriceRule,
  ) {
    this.#kind = rule.source === "last" ? "trade" : "quote";
    this.#unroundedDecimals = (rule.decimals ?? Infinity) - (rule.source === "last" ? 0 : 1);
  }

  slotOf(id: string): number {
    let slot = this.#slots.get(id);
    if (slot !== undefined) return slot;
    slot = this.#slots.add(id, this.ids.length);
    if (slot === this.values.length) {
      this.values = grown(this.values, new Float64Array(slot * 2));
      this.#isBehind = grown(this.#isBehind, new Uint8Array(slot * 2));
    }
    this.ids.push(id);
    this.#observations.push(undefined);
    const latest = this.book.latest(id, this.#kind, this.rule.date);
    if (latest) this.#set(slot, latest);
    return slot;
  }

  /** Undefined if such an observation is nothing to this board. */
  slotFor({ id, kind, date }: Observation): number | undefined {
    if (kind !== this.#kind || (date !== this.rule.date && date > this.rule.date)) return undefined;
    return this.#slots.get(id);
  }

  /** Takes an observation that the book has just accepted. */
  update(observation: Observation): void {
    const slot = this.slotFor(observation);
    if (slot === undefined || observation.timeMs < (this.#observations[slot]?.timeMs ?? -Infinity)) return;
    this.#set(slot, observation);
  }

  /**
   * The book has accepted a newer price of the date that the slot holds. Its sides are packed digits.
   * False if they may need rounding: then `update` must follow.
   */
  follow(slot: number, sides: { readonly low: number; readonly high: number }): boolean {
    const decimals = this.#unroundedDecimals;
    const low = unpackFloat(sides.low, decimals);
    const value = this.#kind === "trade" ? low : (low + unpackFloat(sides.high, decimals)) / 2;
    this.values[slot] = value;
    this.#isBehind[slot] = 1;
    return !Number.isNaN(value);
  }

  /** The slot's observation, unless it is dated before `from`. */
  observedSince(slot: number, from: IsoDate): Observation | undefined {
    if (this.#isBehind[slot] === 1) this.#catchUp(slot);
    const observation = this.#observations[slot];
    return observation && observation.date >= from ? observation : undefined;
  }

  exactPrice({ price = "", bid = "", ask = "" }: Observation): Decimal {
    return round(
      this.#kind === "trade" ? new Decimal(price) : Decimal.add(bid, ask).div(2),
      this.rule.decimals,
    );
  }

  #catchUp(slot: number): void {
    const { id, date } = known(this.#observations[slot], "a slot's price");
    this.#set(slot, known(this.book.latest(id, this.#kind, date), "the price that a board follows"));
  }

  #set(slot: number, observation: Observation): void {
    const { price = "", bid = "", ask = "" } = observation;
    const isTrade = this.#kind === "trade";
    const needsRounding =
      this.#unroundedDecimals < Infinity &&
      (isTrade ? decimalsIn(price) : Math.max(decimalsIn(bid), decimalsIn(ask))) > this.#unroundedDecimals;
    this.#isBehind[slot] = 0;
    this.#observations[slot] = observation;
    if (needsRounding) this.values[slot] = this.exactPrice(observation).toNumber();
    else this.values[slot] = isTrade ? floatOf(price) : (floatOf(bid) + floatOf(ask)) / 2;
  }
}

function floatOf(text: string): number {
  return shortFloat(text) ?? Number(text);
}

/** Of plain decimal text, which is all that an observation holds. */
function decimalsIn(text: string): number {
  const point = text.indexOf(".");
  return point < 0 ? 0 : text.length - point - 1;
}
