import { Codes, type Reading } from "./codes.js";

const [QUOTE, COMMA, MINUS, POINT, ZERO, NINE, COLON] = [34, 44, 45, 46, 48, 57, 58];
const [OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 92, 93, 123, 125];
const MAX_KEY_LENGTH = 4;
const MAX_MEMBERS = 32;
const NONE: readonly string[] = [];

/**
 * The JSON that vendors stream: a list of objects with short keys, whose values are texts, numbers or lists of those,
 * with no spaces, escapes or exponents. One pass checks it and notes where each value is, and only the values that are
 * asked for become strings. Anything else, valid or not, is left to the general parser.
 */
export class FlatItems {
  #message = "";
  readonly #codes = new Codes();
  /** For each object, how many words follow; then three for each member: its key, and its value's start and end. */
  #words = new Int32Array(0);
  #length = 0;
  /** The words of the current object. */
  #from = 0;
  #to = 0;

  /** False unless the whole message is of that form. */
  scan(message: string): boolean {
    if (message.charCodeAt(0) !== OPEN_LIST) return false;
    // A member takes at least five characters, so the words cannot run out.
    if (this.#words.length < message.length) this.#words = new Int32Array(message.length * 2);
    this.#message = message;
    this.#codes.load(message);
    this.#length = this.#to = 0;
    let at = 0;
    do at = this.#scanObject(at + 1);
    while (at > 0 && message.charCodeAt(at) === COMMA);
    return at > 0 && at === message.length - 1 && message.charCodeAt(at) === CLOSE_LIST;
  }

  /** Moves to the next object, if there is one. */
  next(): boolean {
    if (this.#to >= this.#length) return false;
    this.#from = this.#to + 1;
    this.#to = this.#from + (this.#words[this.#to] ?? 0);
    return true;
  }

  text(key: string): string {
    const word = this.#find(packKey(key), this.#from, this.#to);
    return word < 0 ? "" : this.#valueText(this.#words[word + 1] ?? 0, this.#words[word + 2] ?? 0);
  }

  /** A text, read where it lies. NaN for any other value. */
  number(key: string, read: Reading): number {
    const word = this.#find(packKey(key), this.#from, this.#to);
    if (word < 0) return NaN;
    const { bytes } = this.#codes;
    const start = this.#words[word + 1] ?? 0;
    return bytes[start] === QUOTE ? read(bytes, start + 1, (this.#words[word + 2] ?? 0) - 1) : NaN;
  }

  texts(key: string): readonly string[] {
    const word = this.#find(packKey(key), this.#from, this.#to);
    if (word < 0) return NONE;
    const start = this.#words[word + 1] ?? 0;
    const end = this.#words[word + 2] ?? 0;
    if (this.#codes.bytes[start] !== OPEN_LIST) return [this.#valueText(start, end)];
    const texts: string[] = [];
    for (let at = start + 1, next; at < end - 1; at = next + 1)
      texts.push(this.#valueText(at, (next = scalarEnd(this.#codes.bytes, at))));
    return texts;
  }

  #valueText(start: number, end: number): string {
    const first = this.#codes.bytes[start];
    if (first === OPEN_LIST) return "";
    return first === QUOTE ? this.#message.slice(start + 1, end - 1) : this.#message.slice(start, end);
  }

  #find(key: number, from: number, to: number): number {
    for (let word = from; word < to; word += 3) if (this.#words[word] === key) return word;
    return -1;
  }

  /** Like the functions below, it returns where the thing ends, or -1. */
  #scanObject(start: number): number {
    const { bytes } = this.#codes;
    const words = this.#words;
    if (bytes[start] !== OPEN_OBJECT) return -1;
    const from = this.#length + 1;
    let word = from;
    let at = start;
    do {
      if (bytes[++at] !== QUOTE) return -1;
      let key = 0;
      const lastAt = at + MAX_KEY_LENGTH;
      for (let code = bytes[++at] ?? 0; code !== QUOTE; code = bytes[++at] ?? 0) {
        if (at > lastAt || !(code >= 32 && code < 128) || code === BACKSLASH) return -1;
        key = (key << 7) | code;
      }
      if (bytes[++at] !== COLON || this.#find(key, from, word) >= 0) return -1;
      words[word++] = key;
      words[word++] = ++at;
      at = bytes[at] === OPEN_LIST ? listEnd(bytes, at) : scalarEnd(bytes, at);
      if (at < 0 || word - from > MAX_MEMBERS * 3) return -1;
      words[word++] = at;
    } while (bytes[at] === COMMA);
    words[from - 1] = word - from;
    this.#length = word;
    return bytes[at] === CLOSE_OBJECT ? at + 1 : -1;
  }
}

function packKey(key: string): number {
  let packed = 0;
  for (let at = 0; at < key.length; at++) packed = (packed << 7) | key.charCodeAt(at);
  return key.length > MAX_KEY_LENGTH ? -1 : packed;
}

function listEnd(bytes: Uint8Array, start: number): number {
  if (bytes[start + 1] === CLOSE_LIST) return start + 2;
  let at = start;
  do at = scalarEnd(bytes, at + 1);
  while (at > 0 && bytes[at] === COMMA);
  return at > 0 && bytes[at] === CLOSE_LIST ? at + 1 : -1;
}

function scalarEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  let code = bytes[at] ?? 0;
  if (code === QUOTE) {
    do code = bytes[++at] ?? 0;
    while (code >= 32 && code !== QUOTE && code !== BACKSLASH);
    return code === QUOTE ? at + 1 : -1;
  }
  if (code === MINUS) code = bytes[++at] ?? 0;
  at = code === ZERO ? at + 1 : digitsEnd(bytes, at);
  return at > 0 && bytes[at] === POINT ? digitsEnd(bytes, at + 1) : at;
}

function digitsEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  for (let code = bytes[at] ?? 0; code >= ZERO && code <= NINE;) code = bytes[++at] ?? 0;
  return at > start ? at : -1;
}
