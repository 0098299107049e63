import { InputError } from "@laspeyres/market";
import { Codes, hasAt, type Reading, wholeNumber } from "../codes.js";
import { checkFix } from "./message.js";

const [SEPARATOR, ZERO, EQUALS] = [1, 48, 61];
const START = new TextEncoder().encode("8=FIX");
/** The tags that market data is read from. */
const TAGS = [
  35, 48, 52, 55, 268, 269, 270, 272, 273, 275, 277, 278, 279, 280, 286, 290, 326, 1003, 1023,
] as const;
type Tag = (typeof TAGS)[number];
/** Stands for any that is higher, or no plain number. */
const OTHER_TAG = 1024;
/** Each one's place in that list, from 1. */
const SLOTS = Uint8Array.from(
  { length: OTHER_TAG + 1 },
  (_, tag) => TAGS.findIndex((one) => one === tag) + 1,
);

/**
 * Goes through a message's head, and then through its entries. One pass adds up the checksum and notes where each
 * value is, and only the values that are asked for become strings.
 */
export class Fields {
  #message = "";
  readonly #codes = new Codes();
  /** Three numbers for each field: its tag, and its value's start and end. */
  #words = new Int32Array(0);
  /** Where tag 10 is among them. */
  #end = 0;
  #firstTag = 0;
  /** Of the current part: where it ends, a bit for each slot that it fills, and the field in each of those. */
  #to = 0;
  #filled = 0;
  readonly #slots = new Int32Array(TAGS.length + 1);

  /** Throws unless the length and the checksum are right. */
  read(written: string): void {
    if (this.#codes.load(written) && this.#isWhole(this.#scan(written))) return;
    // It names the fault, or mends a log's separators.
    const { message } = checkFix(written);
    this.#codes.load(message);
    if (this.#scan(message) < 0) throw new InputError("a field has no tag");
  }

  /** In the whole message. */
  first(tag: Tag): string | undefined {
    const word = this.#find(tag, 0);
    return word < this.#end ? this.#value(word) : undefined;
  }

  /** Moves to the head, and counts the entries: after `countTag`, each `firstTag` starts one. */
  group(countTag: Tag, firstTag: Tag): number {
    this.#firstTag = firstTag;
    this.#select(0, this.#find(firstTag, this.#find(countTag, 0)));
    let count = 0;
    for (let word = this.#to; word < this.#end; word += 3) if (this.#words[word] === firstTag) count++;
    return count;
  }

  /** Moves to the next entry, if there is one. */
  next(): boolean {
    if (this.#to >= this.#end) return false;
    this.#select(this.#to, this.#find(this.#firstTag, this.#to + 3));
    return true;
  }

  /** In the current part. Of a tag that is repeated, the last value. */
  get(tag: Tag): string | undefined {
    const slot = SLOTS[tag] ?? 0;
    return this.#filled & (1 << slot) ? this.#value(this.#slots[slot] ?? 0) : undefined;
  }

  /** As `get`, but read where it lies. NaN if it is missing. */
  number(tag: Tag, read: Reading): number {
    const slot = SLOTS[tag] ?? 0;
    if ((this.#filled & (1 << slot)) === 0) return NaN;
    const word = this.#slots[slot] ?? 0;
    return read(this.#codes.bytes, this.#words[word + 1] ?? 0, this.#words[word + 2] ?? 0);
  }

  #find(tag: number, from: number): number {
    let word = from;
    while (word < this.#end && this.#words[word] !== tag) word += 3;
    return word;
  }

  #select(from: number, to: number): void {
    let filled = 0;
    for (let word = from; word < to; word += 3) {
      const slot = SLOTS[this.#words[word] ?? 0] ?? 0;
      filled |= 1 << slot;
      this.#slots[slot] = word;
    }
    this.#filled = filled;
    this.#to = to;
  }

  #value(word: number): string {
    return this.#message.slice(this.#words[word + 1], this.#words[word + 2]);
  }

  /** Returns the sum of the bytes before the last field, or -1 unless every field has a tag and a separator. */
  #scan(message: string): number {
    const { bytes } = this.#codes;
    const { length } = message;
    // The last separator also ends the loops below.
    if (length === 0 || bytes[length - 1] !== SEPARATOR) return -1;
    // A field takes at least three characters, so the words cannot run out.
    if (this.#words.length < length) this.#words = new Int32Array(length * 2);
    const words = this.#words;
    let word = 0;
    let sum = 0;
    let sumBefore = 0;
    for (let at = 0; at < length;) {
      sumBefore = sum;
      let code = bytes[at++] ?? SEPARATOR;
      if (code === EQUALS) return -1;
      let tag = code === ZERO ? OTHER_TAG : 0;
      for (; code !== EQUALS; code = bytes[at++] ?? SEPARATOR) {
        if (code === SEPARATOR) return -1;
        sum = (sum + code) | 0;
        const digit = code - ZERO;
        tag = digit >= 0 && digit <= 9 && tag < OTHER_TAG ? tag * 10 + digit : OTHER_TAG;
      }
      words[word++] = tag < OTHER_TAG ? tag : OTHER_TAG;
      words[word++] = at;
      while ((code = bytes[at++] ?? SEPARATOR) !== SEPARATOR) sum = (sum + code) | 0;
      words[word++] = at - 1;
      sum = (sum + EQUALS + SEPARATOR) | 0;
    }
    this.#message = message;
    this.#end = word - 3;
    return sumBefore;
  }

  /** Whether `checkFix` would take the scanned message as it is. */
  #isWhole(sum: number): boolean {
    const { bytes } = this.#codes;
    const words = this.#words;
    const end = this.#end;
    if (sum < 0 || end < 6 || words[3] !== 9 || words[end] !== 10) return false;
    const { length } = this.#message;
    const bodyLength = (words[end - 1] ?? 0) - (words[5] ?? 0);
    return (
      hasAt(bytes, 0, START) &&
      wholeNumber(bytes, words[4] ?? 0, words[5] ?? 0) === bodyLength &&
      words[end + 1] === length - 4 &&
      wholeNumber(bytes, length - 4, length - 1) === sum % 256
    );
  }
}
