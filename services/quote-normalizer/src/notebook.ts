import type { LiveNote, Notes } from "@laspeyres/feeds";
import { entry, grown } from "@laspeyres/market";
import { type AdapterNote, SymbolNumbers } from "@laspeyres/streaming";

/** What each feed's adapter keeps between messages. */
export class Notebook {
  readonly #feeds = new Map<string, FeedNotes>();

  /** Keys are mostly symbols, so sharing the numbers of those saves a cache miss. */
  constructor(private readonly numbers = new SymbolNumbers()) {}

  of(feed: string): Notes {
    return this.#notesOf(feed);
  }

  remember({ feed, key, value }: AdapterNote): void {
    this.#notesOf(feed).put(key, value);
  }

  /** What changed since the last call, or everything. */
  take(full: boolean): AdapterNote[] {
    const taken: AdapterNote[] = [];
    for (const notes of this.#feeds.values()) notes.take(full, taken);
    return taken;
  }

  #notesOf(feed: string): FeedNotes {
    return entry(this.#feeds, feed, () => new FeedNotes(feed, this.numbers));
  }
}

/** A live note, such as an order book, becomes text once a commit and not once a message. */
class FeedNotes implements Notes {
  readonly #keys: string[] = [];
  readonly #values: (string | LiveNote)[] = [];
  #isChanged = new Uint8Array(0);

  constructor(
    private readonly feed: string,
    private readonly numbers: SymbolNumbers,
  ) {}

  get(key: string): string {
    return textOf(this.#valueOf(key));
  }

  open<Note extends LiveNote>(key: string, kind: new (saved: string) => Note): Note {
    const value = this.#valueOf(key);
    return value instanceof kind ? value : new kind(textOf(value));
  }

  set(key: string, value: string | LiveNote): void {
    const number = this.put(key, value);
    if (number >= 0) this.#isChanged[number] = 1;
  }

  /** Returns the key's number, or -1 if nothing was there and nothing is. */
  put(key: string, value: string | LiveNote): number {
    if (value === "" && this.#valueOf(key) === "") return -1;
    const number = this.numbers.numberOf(key);
    if (number >= this.#values.length) this.#grow(2 * number + 1);
    if (this.#values[number] === "") this.#keys[number] = key;
    this.#values[number] = value;
    return number;
  }

  take(full: boolean, taken: AdapterNote[]): void {
    const [feed, flags] = [this.feed, this.#isChanged];
    if (full) for (const [number, value] of this.#values.entries()) if (value !== "") flags[number] = 1;
    for (let number = flags.indexOf(1); number >= 0; number = flags.indexOf(1, number + 1)) {
      taken.push({ feed, key: this.#keys[number] ?? "", value: textOf(this.#values[number] ?? "") });
      flags[number] = 0;
    }
  }

  #valueOf(key: string): string | LiveNote {
    const number = this.numbers.find(key);
    return number >= 0 && number < this.#values.length ? (this.#values[number] ?? "") : "";
  }

  #grow(count: number): void {
    this.#isChanged = grown(this.#isChanged, new Uint8Array(count));
    for (const list of [this.#keys, this.#values]) while (list.length < count) list.push("");
  }
}

function textOf(value: string | LiveNote): string {
  return typeof value === "string" ? value : value.saved;
}
