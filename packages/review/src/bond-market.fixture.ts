import { type Action, type BondTerms, Decimal, type Market } from "@laspeyres/market";
import { marketOf, type Setup, type Stock } from "./market.fixture.js";

export type Bond = Stock & { readonly terms?: Partial<BondTerms> };

/**
 * Unless told otherwise, a bond is listed in Tel Aviv, rated AA, pays 4% each 15 June until 2030, is quoted at a
 * dirty 100, has ILS 100m outstanding and trades ILS 1m a day, at a spread of 1%.
 */
export function bondMarket(bonds: readonly Bond[], setup: Setup): Market {
  const stocks = bonds.map(({ terms, ...given }): Stock => ({
    currency: "ILS",
    exchange: "XTAE",
    type: "bond",
    price: 100,
    volume: 10_000,
    bond: {
      couponRate: new Decimal("0.04"),
      frequency: 1,
      issue: "2019-06-15",
      maturity: "2030-06-15",
      endOfMonth: false,
      dayCount: "30E/360",
      exCouponDays: 0,
      exCouponUnit: "calendar",
      settlementDays: 0,
      quote: "dirty",
      sinking: [],
      ...terms,
    },
    ...given,
  }));
  const attributes = {
    shares: 1e6,
    free_float: undefined,
    rating: "ilAA",
    spread: 0.01,
    ...setup.attributes,
  };
  return marketOf(stocks, { ...setup, attributes });
}

export function downgrade(id: string, exDate: string, rating: string, previousRating = "ilAA"): Action {
  return { type: "rating_change", id, exDate, rating, previousRating };
}
