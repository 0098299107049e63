import { corporateActionProcessor } from "@laspeyres/corporate-action-processor";
import { disruptionMonitor } from "@laspeyres/disruption-monitor";
import { fxFixer } from "@laspeyres/fx-fixer";
import { indexCalculator } from "@laspeyres/index-calculator";
import { publisher, type Store } from "@laspeyres/publisher";
import { quoteNormalizer } from "@laspeyres/quote-normalizer";
import type { Service } from "@laspeyres/streaming";

export interface Pace {
  /** The normalizer's frames. It must divide `stepMs`. */
  readonly sliceMs: number;
  /** Every other service's clock. */
  readonly stepMs: number;
  readonly graceMs: number;
  readonly silenceMs: number;
}

export const LIVE_PACE: Pace = { sliceMs: 250, stepMs: 1000, graceMs: 1000, silenceMs: 60_000 };
/** On the data's clock nothing is gained by sealing frames ahead of the tick. */
export const DATA_PACE: Pace = { ...LIVE_PACE, sliceMs: 1000 };

/** The services that write, in the order in which data flows through them. */
export function calculatingServices({ sliceMs, stepMs, graceMs, silenceMs }: Pace): Service[] {
  return [
    quoteNormalizer({ sliceMs }),
    fxFixer({ stepMs, graceMs }),
    corporateActionProcessor(),
    disruptionMonitor({ stepMs, graceMs, silenceMs }),
    indexCalculator({ stepMs, graceMs }),
  ];
}

export function allServices(pace: Pace, store?: Store): Service[] {
  return [...calculatingServices(pace), publisher(store)];
}
