import type { IsoDate } from "./dates.js";
import type { Decimal } from "./decimal.js";

/** A member whose index shares are `shares` × `freeFloat` × `capFactor`; a factor left out is 1. */
export interface SharesMember {
  readonly id: string;
  readonly shares: Decimal;
  readonly freeFloat?: Decimal;
  readonly capFactor?: Decimal;
}

export interface WeightMember {
  readonly id: string;
  readonly weight: Decimal;
}

/** A whole basket, which takes effect after the close of its date. */
export type Composition =
  | { readonly date: IsoDate; readonly by: "shares"; readonly members: readonly SharesMember[] }
  | { readonly date: IsoDate; readonly by: "weight"; readonly members: readonly WeightMember[] };
