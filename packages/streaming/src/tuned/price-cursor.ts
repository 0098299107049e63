import { AvroReader } from "./avro-reader.js";
import type { PlainList } from "./plain-list.js";
import type { SymbolNumbers } from "./symbol-numbers.js";

/** The places of these kinds in both schemas. */
export const [TRADE, QUOTE, CLOSE] = [0, 1, 2];

/** A price with no text: a bid and an ask, or any other price twice, as `packDigits` gives them, or else NaN. */
export interface PackedPrice {
  readonly kind: number;
  readonly timeMs: number;
  readonly low: number;
  readonly high: number;
}

const MAX_DIGITS = 14;
const [POINT, ZERO] = [46, 48];

/** Goes through a plain list, and makes no object unless `item` is called. price-cursor.test.ts holds the two equal. */
export class PriceCursor<Item> implements PackedPrice {
  readonly count: number;
  kind = 0;
  timeMs = NaN;
  /** Of an observation, in days from 1970. */
  day = 0;
  /** NaN too if a field that its kind does not use is filled. */
  low = NaN;
  high = NaN;
  /** One bit for each of the texts after the ask that is not empty, the first lowest. */
  filled = 0;
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #hasDate: boolean;
  readonly #textsAfterAsk: number;
  readonly #read: (reader: AvroReader) => Item;
  readonly #reader: AvroReader;
  #left: number;
  #start = 0;
  #afterAsk = 0;
  #end: number;

  constructor({ layout, bytes, start, count }: PlainList<Item>) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#hasDate = layout.hasDate;
    this.#textsAfterAsk = layout.textsAfterAsk;
    this.#read = layout.read;
    this.#reader = new AvroReader(bytes, start);
    this.count = this.#left = count;
    this.#end = start;
  }

  /** False after the last. */
  next(): boolean {
    if (this.#left === 0) return false;
    this.#left--;
    const bytes = this.#bytes;
    let at = (this.#start = this.#end);
    at += 1 + ((bytes[at] ?? 0) >> 1);
    this.kind = (bytes[at++] ?? 0) >> 1;

    // Avro doubles a number and writes it seven bits at a time. Here those are gathered in two integers.
    let [lower, upper, byte] = [0, 0, 0x80];
    for (let shift = 0; byte >= 0x80 && shift < 28; shift += 7)
      lower |= ((byte = bytes[at++] ?? 0) & 0x7f) << shift;
    for (let shift = 0; byte >= 0x80; shift += 7) upper |= ((byte = bytes[at++] ?? 0) & 0x7f) << shift;
    this.timeMs = upper * 2 ** 27 + (lower >> 1);
    if (this.#hasDate) {
      let day = 0;
      byte = 0x80;
      for (let shift = 0; byte >= 0x80; shift += 7) day |= ((byte = bytes[at++] ?? 0) & 0x7f) << shift;
      this.day = day >> 1;
    }

    const bidAt = at + 1 + ((bytes[at] ?? 0) >> 1);
    const askAt = bidAt + 1 + ((bytes[bidAt] ?? 0) >> 1);
    const afterAsk = (this.#afterAsk = askAt + 1 + ((bytes[askAt] ?? 0) >> 1));
    if (this.kind === QUOTE) {
      this.low = bidAt === at + 1 ? packBytes(bytes, bidAt + 1, askAt) : NaN;
      this.high = packBytes(bytes, askAt + 1, afterAsk);
    } else this.low = this.high = afterAsk === bidAt + 2 ? packBytes(bytes, at + 1, bidAt) : NaN;

    let filled = 0;
    at = afterAsk;
    for (let text = 0; text < this.#textsAfterAsk; text++) {
      const length = (bytes[at++] ?? 0) >> 1;
      if (length === 0) continue;
      filled |= 1 << text;
      at += length;
    }
    this.filled = filled;
    this.#end = at;
    return true;
  }

  /** -1 if it has no number. */
  idIn(numbers: SymbolNumbers): number {
    return numbers.findBytes(this.#view, this.#start + 1, (this.#bytes[this.#start] ?? 0) >> 1);
  }

  /** As `idIn`, for an observation's feed. */
  feedIn(numbers: SymbolNumbers): number {
    return numbers.findBytes(this.#view, this.#afterAsk + 1, (this.#bytes[this.#afterAsk] ?? 0) >> 1);
  }

  item(): Item {
    this.#reader.position = this.#start;
    return this.#read(this.#reader);
  }
}

export function itemsOf<Item>({ layout, bytes, start, count }: PlainList<Item>): Item[] {
  const reader = new AvroReader(bytes, start);
  return Array.from({ length: count }, () => layout.read(reader));
}

/** As `packDigits`, with NaN for its undefined. */
function packBytes(bytes: Buffer, start: number, end: number): number {
  let units = 0;
  let point = end;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - ZERO;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (digit === POINT - ZERO && point === end && at < end - 1) point = at;
    else return NaN;
  }
  const decimals = point === end ? 0 : end - point - 1;
  const wholes = point - start;
  if (wholes === 0 || wholes + decimals > MAX_DIGITS || (wholes > 1 && bytes[start] === ZERO)) return NaN;
  return units * 16 + decimals;
}
