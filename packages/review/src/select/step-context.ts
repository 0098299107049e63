import type { Instrument } from "@laspeyres/market";
import type { Scope } from "../formula/scope.js";
import type { Notice } from "../notice.js";
import type { Ledger } from "./ledger.js";

/** What a step works with. It returns the instruments that stay, and tells the ledger about every one. */
export interface StepContext {
  readonly scope: Scope;
  readonly ledger: Ledger;
  readonly isMember: (instrument: Instrument) => boolean;
  readonly notices: Notice[];
}
