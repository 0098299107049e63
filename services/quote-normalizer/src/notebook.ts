import type { LiveNote, Notes } from "@laspeyres/feeds";
import { entry } from "@laspeyres/market";
import { type AdapterNote, SymbolNumbers } from "@laspeyres/streaming";

/** What each feed's adapter keeps between messages. */
export class Notebook {
  readonly #feeds = new Map<string, FeedNotes>();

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
    return entry(this.#feeds, feed, () => new FeedNotes(feed));
  }
}

/** A live note, such as an order book, becomes text once a commit and not once a message. */
class FeedNotes implements Notes {
  readonly #numbers = new SymbolNumbers();
  readonly #keys: string[] = [];
  readonly #values: (string | LiveNote)[] = [];
  #isChanged = new Uint8Array(0);

  constructor(private readonly feed: string) {}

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

  /** Returns the key's number, or -1 if it needs none. */
  put(key: string, value: string | LiveNote): number {
    const number = value === "" ? this.#numbers.find(key) : this.#numbers.numberOf(key);
    if (number === this.#keys.length) this.#add(key);
    if (number >= 0) this.#values[number] = value;
    return number;
  }

  take(full: boolean, taken: AdapterNote[]): void {
    const { feed } = this;
    this.#keys.forEach((key, number) => {
      const isChanged = this.#isChanged[number] === 1;
      const value = full || isChanged ? textOf(this.#values[number] ?? "") : "";
      if (isChanged || value) taken.push({ feed, key, value });
    });
    this.#isChanged.fill(0);
  }

  #valueOf(key: string): string | LiveNote {
    const number = this.#numbers.find(key);
    return number < 0 ? "" : (this.#values[number] ?? "");
  }

  #add(key: string): void {
    if (this.#keys.push(key) <= this.#isChanged.length) return;
    const isChanged = new Uint8Array(this.#keys.length * 2);
    isChanged.set(this.#isChanged);
    this.#isChanged = isChanged;
  }
}

function textOf(value: string | LiveNote): string {
  return typeof value === "string" ? value : value.saved;
}
