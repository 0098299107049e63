import type { Notes } from "@laspeyres/feeds";
import { entry } from "@laspeyres/market";
import type { AdapterNote } from "@laspeyres/streaming";

/** What each feed's adapter keeps between messages. */
export class Notebook {
  readonly #feeds = new Map<string, Map<string, AdapterNote>>();
  readonly #changed = new Map<string, AdapterNote>();

  of(feed: string): Notes {
    return {
      get: (key) => this.#feeds.get(feed)?.get(key)?.value ?? "",
      set: (key, value) => {
        const note = { feed, key, value };
        this.remember(note);
        this.#changed.set(`${feed} ${key}`, note);
      },
    };
  }

  remember(note: AdapterNote): void {
    const notes = entry(this.#feeds, note.feed, () => new Map<string, AdapterNote>());
    if (note.value) notes.set(note.key, note);
    else notes.delete(note.key);
  }

  /** What changed since the last call, or everything. */
  take(full: boolean): AdapterNote[] {
    const all = full ? [...this.#feeds.values()].flatMap((notes) => [...notes.values()]) : [];
    const notes = [...new Set([...all, ...this.#changed.values()])];
    this.#changed.clear();
    return notes;
  }
}
