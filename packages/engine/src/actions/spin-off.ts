import { type Decimal, InputError, round, type SpinOff, ZERO } from "@laspeyres/market";
import type { Valuation } from "../basket.js";
import { type Holding, ofSeries } from "../state.js";
import { adjusted, type Adjustment, refuseExcess, withSharesOf } from "./adjustment.js";

/** Holders of `parent` get `new` shares of another company for every `held`. `member` is that company, if held. */
export function spinOff(
  parent: Holding,
  member: Holding | undefined,
  action: SpinOff,
  valuation: Valuation,
): Adjustment {
  const { spinOff: treatment, spinOffExitDays, decimals } = valuation.rulebook.treatment;
  if (treatment === "drop") return { holdings: [exChild(parent, member, action, valuation)], neutral: false };
  const received = parent.shares.times(action.new).div(action.held);
  if (member) {
    const holdings = [
      exChild(parent, member, action, valuation),
      withSharesOf(member, parent, action, valuation),
    ];
    return { holdings, neutral: false };
  }

  const currency = valuation.market.instruments.get(action.otherId)?.currency;
  if (!currency) throw new InputError(`${action.otherId} joins the index, so it must be in instruments.csv`);
  const inOwnCurrency = (price: Decimal) =>
    round(price.times(valuation.conversion.rate(parent.currency, currency)), decimals.price);
  const child = (price: Decimal): Holding => ({
    id: action.otherId,
    currency,
    shares: round(received, decimals.indexShares),
    freeFloat: parent.freeFloat,
    capFactor: parent.capFactor,
    prices: parent.prices.map(() => price),
    pricedFrom: action.exDate,
    onTrialFrom: spinOffExitDays > 0 ? action.exDate : undefined,
  });
  if (treatment === "add-at-zero") {
    const indicativePrice = action.price && inOwnCurrency(action.price);
    return {
      holdings: [
        adjusted(parent, parent.prices, action, valuation),
        { ...child(ZERO), indicativePrice, parent: parent.id },
      ],
      neutral: true,
    };
  }
  const price = childPrice(parent, member, action, valuation);
  // Through a third currency, a day's rates need not agree to the last digit.
  return {
    holdings: [exChild(parent, member, action, valuation), child(inOwnCurrency(price))],
    neutral: currency === parent.currency,
  };
}

/** The parent without the child's value. */
function exChild(
  parent: Holding,
  member: Holding | undefined,
  action: SpinOff,
  valuation: Valuation,
): Holding {
  const perShare = childPrice(parent, member, action, valuation).times(action.new).div(action.held);
  refuseExcess(
    parent,
    parent.prices.map(() => perShare),
  );
  return adjusted(
    parent,
    parent.prices.map((price) => price.minus(perShare)),
    action,
    valuation,
  );
}

/** In the parent's currency: the announced price, or else the child's own close if it already trades. */
function childPrice(
  parent: Holding,
  member: Holding | undefined,
  action: SpinOff,
  valuation: Valuation,
): Decimal {
  if (action.price) return action.price;
  const { market, date, conversion } = valuation;
  const close = market.closes.latest(action.otherId, date);
  const price = member ? ofSeries(member.prices, 0) : close?.date === date ? close.price : undefined;
  const currency = market.instruments.get(action.otherId)?.currency;
  if (price && currency) return price.times(conversion.rate(currency, parent.currency));
  throw new InputError(`it needs a "price" for ${action.otherId}, which has no close on ${date}`);
}
