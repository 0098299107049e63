import { PriceBook } from "@laspeyres/market";
import fc from "fast-check";
import { expect, test } from "vitest";
import { d, MONDAY, TUESDAY } from "../market.fixture.js";
import { CurrencyGroup } from "./currency-group.js";
import { PriceBoard } from "./price-board.js";

const [date, price] = [fc.constantFrom(MONDAY, TUESDAY), fc.integer({ min: 1, max: 3 })];
const members = fc.array(fc.record({ pricedFrom: date, prices: fc.tuple(price, price) }), { minLength: 1 });
const trades = fc.array(fc.record({ member: fc.nat(), date, price }));

test("each holding keeps its own adjusted prices until a trade of its own date, in whatever order they trade", () => {
  const property = fc.property(members, trades, (given, traded) => {
    const holdings = given.map(({ pricedFrom, prices }, at) => ({
      ...{ id: `S${at}`, currency: "USD", shares: d(10 ** at), freeFloat: d(1), capFactor: d(1) },
      ...{ pricedFrom, prices: prices.map((one) => d(one)) },
    }));
    const board = new PriceBoard(new PriceBook(), { date: TUESDAY, source: "last", decimals: undefined });
    const group = new CurrencyGroup("USD", holdings, board, { ids: new Set(), seriesCount: 2, decimals: {} });
    const current = given.map(({ prices }) => prices);
    traded.sort((one, other) => one.date.localeCompare(other.date));
    traded.forEach(({ member, date, price }, timeMs) => {
      const at = member % given.length;
      board.update({ id: `S${at}`, kind: "trade", timeMs, date, price: String(price) });
      if (date >= given[at].pricedFrom) current[at] = [price, price];
      group.sum();
      // Whole numbers, which floats hold exactly.
      const valueIn = (series) =>
        current.reduce((total, prices, one) => total + prices[series] * 10 ** one, 0);
      expect([0, 1].map((series) => group.shared + group.rest(series))).toEqual([0, 1].map(valueIn));
    });
  });
  fc.assert(property);
});
