import { round, type ShareRatio } from "@laspeyres/market";
import type { Valuation } from "../basket.js";
import type { Holding } from "../state.js";
import { adjusted, type Adjustment } from "./adjustment.js";

/** A split swaps `held` shares for `new`; a stock dividend or bonus issue adds `new` to them. */
export function changeShareRatio(holding: Holding, action: ShareRatio, valuation: Valuation): Adjustment {
  const { shareRatio, decimals } = valuation.rulebook.treatment;
  const after = action.type === "split" ? action.new : action.held.plus(action.new);
  const scaled = {
    ...adjusted(
      holding,
      holding.prices.map((price) => price.times(action.held).div(after)),
      action,
      valuation,
    ),
    indicativePrice: holding.indicativePrice?.times(action.held).div(after),
  };
  if (shareRatio === "divisor") return { holdings: [scaled], neutral: false };
  const shares = round(holding.shares.times(after).div(action.held), decimals.indexShares);
  return { holdings: [{ ...scaled, shares }], neutral: true };
}
