import { entry } from "./collections.js";
import type { IsoDate } from "./dates.js";
import type { Quote } from "./quote.js";

/** A trade, a two-sided quote or an official close that passed every check. */
export interface Observation extends Omit<Quote, "condition"> {
  /** The exchange's local date. */
  readonly date: IsoDate;
}

interface Pair {
  newest: Observation;
  /** The last one of an earlier date: Auckland opens on Tuesday while an index is still on Monday. */
  earlier?: Observation;
}

/** The newest observation of each kind for every instrument, on each of its last two dates. */
export class PriceBook {
  readonly #pairs = {
    trade: new Map<string, Pair>(),
    quote: new Map<string, Pair>(),
    close: new Map<string, Pair>(),
  };

  /** False when the book has a newer one of that date, or two later dates. Of equal times, the last put wins. */
  put(observation: Observation): boolean {
    const pair = entry(this.#pairs[observation.kind], observation.id, (): Pair => ({ newest: observation }));
    if (observation.timeMs >= pair.newest.timeMs) {
      if (observation.date !== pair.newest.date) pair.earlier = pair.newest;
      pair.newest = observation;
      return true;
    }
    if (observation.date === pair.newest.date || observation.timeMs < (pair.earlier?.timeMs ?? -Infinity))
      return false;
    pair.earlier = observation;
    return true;
  }

  /** The newest whose local date is no later than `through`. */
  latest(id: string, kind: Observation["kind"], through: IsoDate): Observation | undefined {
    const pair = this.#pairs[kind].get(id);
    if (!pair || pair.newest.date <= through) return pair?.newest;
    return pair.earlier && pair.earlier.date <= through ? pair.earlier : undefined;
  }

  /** Everything, in an order that rebuilds the book. */
  all(): Observation[] {
    return Object.values(this.#pairs).flatMap((pairs) =>
      [...pairs.values()].flatMap(({ earlier, newest }) => (earlier ? [earlier, newest] : [newest])),
    );
  }
}
