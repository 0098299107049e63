import type { Currency, Decimal, IsoDate, TimeOfDay } from "@laspeyres/market";
import type { ConventionName, Treatment } from "./conventions.js";

export interface Series {
  readonly id: string;
  readonly return: "price" | "net" | "gross";
  readonly currency: Currency;
}

/** Ticks fall at `from` and each interval after it, up to and including `to`. */
export interface Intraday {
  readonly everyMs: number;
  readonly from: TimeOfDay;
  readonly to: TimeOfDay;
  readonly zone: string;
  readonly price: "last" | "mid";
}

export interface Rulebook {
  readonly id: string;
  readonly name: string;
  readonly convention: ConventionName;
  /** An exchange's MIC, or `weekdays`. */
  readonly calendar: string;
  readonly base: { readonly date: IsoDate; readonly level: Decimal };
  /** The first one's currency is the one in which weights become index shares. */
  readonly series: readonly [Series, ...Series[]];
  /** The file of supplied baskets, relative to the rulebook. */
  readonly composition: string;
  readonly intraday?: Intraday;
  /** How long a live close waits for official closes and the fix, once they are all due. */
  readonly closeWaitMs: number;
  /** The convention's switches, with the rulebook's overrides. */
  readonly treatment: Treatment;
}
