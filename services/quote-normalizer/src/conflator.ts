import { type Observation, PriceBook } from "@laspeyres/market";

/** Keeps only the newest trade, quote and close of each instrument in a slice of time. */
export class Conflator {
  readonly #book = new PriceBook();
  readonly #changed = {
    trade: new Map<string, Observation>(),
    quote: new Map<string, Observation>(),
    close: new Map<string, Observation>(),
  };
  /** Changes of another date than the one in `#changed`, which a slice across midnight must not lose. */
  #displaced: Observation[] = [];
  /** Dated after the slice. */
  #early: Observation[] = [];

  /** False when a newer one is already known. */
  accept(observation: Observation, sliceEndMs: number): boolean {
    if (observation.timeMs > sliceEndMs) {
      this.#early.push(observation);
      return true;
    }
    if (!this.#book.put(observation)) return false;
    const changed = this.#changed[observation.kind];
    const earlier = changed.get(observation.id);
    if (earlier && earlier.date !== observation.date) this.#displaced.push(earlier);
    changed.set(observation.id, observation);
    return true;
  }

  /** Ends the slice, and returns what changed in it, or everything known. */
  seal(sliceEndMs: number, full: boolean): Observation[] {
    for (const observation of this.#early.splice(0)) this.accept(observation, sliceEndMs);
    const sealed = full ? this.#book.all() : this.#changes;
    for (const changed of Object.values(this.#changed)) changed.clear();
    this.#displaced = [];
    return sealed;
  }

  /** Takes back what an earlier frame held. */
  remember(observation: Observation): void {
    this.#book.put(observation);
  }

  /** Accepted, but in no frame yet. */
  get pending(): Observation[] {
    return [...this.#changes, ...this.#early];
  }

  get #changes(): Observation[] {
    return [...this.#displaced, ...Object.values(this.#changed).flatMap((changed) => [...changed.values()])];
  }
}
