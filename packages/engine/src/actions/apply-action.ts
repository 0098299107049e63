import { type Action, at, describeAction } from "@laspeyres/market";
import type { Valuation } from "../basket.js";
import type { Holding } from "../state.js";
import type { Adjustment } from "./adjustment.js";
import { payCash } from "./cash.js";
import { changeShareRatio } from "./share-ratio.js";
import { spinOff } from "./spin-off.js";

/** What an action does to these holdings; undefined when it concerns none of them. */
export function adjustmentFor(
  action: Action,
  holdings: ReadonlyMap<string, Holding>,
  valuation: Valuation,
): Adjustment | undefined {
  const holding = holdings.get(action.id);
  if (!holding) return undefined;
  return at(describeAction(action), () => {
    switch (action.type) {
      case "cash_dividend":
      case "optional_dividend":
      case "special_dividend":
      case "capital_repayment":
      case "treasury_dividend":
        return payCash(holding, action, valuation);
      case "split":
      case "stock_dividend":
      case "bonus_issue":
        return changeShareRatio(holding, action, valuation);
      case "spin_off":
      case "stock_distribution":
        return spinOff(holding, holdings.get(action.otherId), action, valuation);
    }
  });
}
