import {
  daysBetween,
  describeAction,
  describeDecision,
  type IsoDate,
  LOWEST_INVESTMENT_GRADE,
  type MarketData,
  type RatingChange,
  ratingNotch,
} from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";

const NEAR_MATURITY_DAYS = 90;
const STEEP_NOTCHES = 3;

/** By id: the downgrade or the decision in this period that removes an instrument, though its listing goes on. */
export function withdrawals(
  rulebook: Rulebook,
  market: MarketData,
  after: IsoDate,
  through: IsoDate,
): Map<string, string> {
  const reasons = new Map<string, string>();
  for (const action of market.actions.between(after, through)) {
    if (action.type === "rating_change" && removes(action, rulebook, market))
      reasons.set(action.id, describeAction(action));
  }
  for (const decision of market.decisions ?? []) {
    const { kind, id, index = rulebook.id, effective } = decision;
    if (kind === "remove" && index === rulebook.id && effective > after && effective <= through)
      reasons.set(id, describeDecision(decision));
  }
  return reasons;
}

function removes(
  { id, exDate, rating, previousRating }: RatingChange,
  { treatment: { downgrade } }: Rulebook,
  market: MarketData,
): boolean {
  const [notch, fall] = [ratingNotch(rating), ratingNotch(rating) - ratingNotch(previousRating)];
  if (downgrade === "ignored" || fall <= 0) return false;
  if (downgrade === "investment-grade" && notch > LOWEST_INVESTMENT_GRADE) return true;
  const maturity = market.instruments.get(id)?.bond?.maturity;
  return (
    fall > STEEP_NOTCHES && maturity !== undefined && daysBetween(exDate, maturity) <= NEAR_MATURITY_DAYS
  );
}
