import { listOf } from "@laspeyres/engine";
import { entry } from "@laspeyres/market";
import type { Notice } from "../notice.js";

const MESSAGES = {
  "blank-volume": "some closes have no volume, which counts as none traded",
  "short-history":
    "prices begin after a window does, so liquidity may be wrong; add earlier prices or a listed date",
  "stale-price": "selected at a close more than 10 days old",
  "stale-duration": "the duration in the attributes is more than 45 days old; date a new one",
  "unknown-candidate": "the data cannot tell whether it is a candidate, so it is none",
};

/** Holes in the data that a review worked around. */
export class Gaps {
  readonly #ids = new Map<keyof typeof MESSAGES, Set<string>>();

  note(kind: keyof typeof MESSAGES, id: string): void {
    entry(this.#ids, kind, () => new Set()).add(id);
  }

  get notices(): Notice[] {
    return [...this.#ids].map(([kind, ids]) => ({
      kind: "review-data",
      message: `${listOf([...ids].sort())}: ${MESSAGES[kind]}`,
    }));
  }
}
