import { Decimal } from "@laspeyres/market";
import { expect, test } from "vitest";
import {
  fateOf,
  idsOf,
  many,
  marketOf,
  memberOf,
  reasonOf,
  shipped,
  type Stock,
  weightOf,
} from "../market.fixture.js";
import { reviewMonth } from "../review-month.js";

const rulebook = shipped("BLOCK");

/** The review of April 2026 selects on the 23rd, and adjusts on the 30th. */
function review(stocks: Stock[], { assets = 1e6, month = "2026-04", members = new Array<string>() } = {}) {
  const market = marketOf(stocks, {
    from: "2025-04-01",
    to: "2026-05-29",
    attributes: { blockchain_score: 5 },
  });
  market.parameters.set({
    date: "2025-04-01",
    index: "BLOCK",
    name: "indexed_assets",
    value: new Decimal(assets),
  });
  return reviewMonth(rulebook, market, month, members);
}

const scored = (score: number, adv: number) => ({
  volume: adv / 10,
  attributes: { blockchain_score: score },
});
const stageOf = (stocks: Stock[], id: string) => {
  const outcome = review(stocks);
  const fate = fateOf(outcome, id);
  return fate === "in" ? Number(/at stage "(\d)/.exec(reasonOf(outcome, id))?.[1]) : fate;
};

test.each([
  [5, 1_000_010, 1],
  [4, 1_000_010, 1],
  [4, 1_000_000, 2],
  [5, 250_000, 2],
  [5, 249_990, "liquidity"],
  [3, 2_000_010, 3],
  [3, 2_000_000, 6],
  [2, 2_000_010, 4],
  [2, 2_000_000, 6],
  [1, 2_000_010, 5],
  [1, 2_000_000, 6],
  [3, 1_000_000, 6],
  [3, 999_990, "liquidity"],
  [1, 999_990, "liquidity"],
  [0, 9_000_000, "blockchain category"],
])("a score of %i with an ADV of %i: stage %s", (score, adv, stage) => {
  expect(stageOf([...many("S", 25), { id: "X", ...scored(score, adv) }], "X")).toBe(stage);
});

test.each([
  [74, 5, 5e6, 1],
  [75, 5, 5e6, "six stages"],
  [74, 5, 5e5, 2],
  [75, 5, 5e5, "six stages"],
  [74, 3, 5e6, 3],
  [75, 3, 5e6, "six stages"],
  [49, 2, 5e6, 4],
  [50, 2, 5e6, "six stages"],
  [49, 1, 5e6, 5],
  [50, 1, 5e6, "six stages"],
  [39, 3, 15e5, 6],
  [40, 3, 15e5, "six stages"],
])("after %i liquid core names, a score of %i with an ADV of %i: stage %s", (count, score, adv, stage) => {
  expect(stageOf([...many("S", count), { id: "X", ...scored(score, adv) }], "X")).toBe(stage);
});

test("stage 2 takes the ten most liquid", () => {
  const stocks = [...many("S", 40), ...many("T", 11, (number) => scored(5, 500_000 + number * 10))];
  expect([stageOf(stocks, "T02"), stageOf(stocks, "T01")]).toEqual([2, "six stages"]);
});

test("stage 6 takes core and significant together by liquidity, then each lower category", () => {
  const left = [
    { id: "FIVE", ...scored(5, 300_000) },
    { id: "FOUR", ...scored(4, 400_000) },
    { id: "THREE", ...scored(3, 1_100_000) },
    { id: "TWO", ...scored(2, 1_900_000) },
  ];
  const added = (liquid: number) =>
    idsOf(review([...many("S", liquid), ...many("I", 10, () => scored(5, 900_000)), ...left])).filter(
      (id) => !/\d/.test(id),
    );
  expect([added(29), added(28), added(27)]).toEqual([["FOUR"], ["FIVE", "FOUR"], ["FIVE", "FOUR", "THREE"]]);
});

test("the list of countries is of the exchange, not of the company", () => {
  const outcome = review([
    ...many("S", 25),
    { id: "IN", country: "CN", exchange: "XHKG" },
    { id: "OUT", exchange: "XJSE" },
  ]);
  expect([fateOf(outcome, "IN"), fateOf(outcome, "OUT")]).toEqual(["in", "listing"]);
});

test("a weight is the score times the liquidity scale, which stops at an ADV of 10m", () => {
  const outcome = review([
    ...many("S", 25),
    { id: "HALF", ...scored(4, 5e6) },
    { id: "FULL", ...scored(3, 3e7) },
  ]);
  const total = 25 * 5 + 4 * 0.5 + 3;
  expect(weightOf(outcome, "HALF")).toBeCloseTo(2 / total, 15);
  expect(weightOf(outcome, "FULL")).toBeCloseTo(3 / total, 15);
});

test("each name has the lowest of 5%, 7% of the company and 20% of its free float", () => {
  const small = { id: "SMALL", attributes: { shares: 1e7 } };
  const held = { id: "HELD", attributes: { free_float: 0.05 } };
  const outcome = review([...many("S", 40, () => scored(1, 1e7)), small, held, { id: "BIG" }], {
    assets: 1e9,
  });
  // 7% × 100m ÷ 1bn, and 20% × 50m ÷ 1bn
  expect(["SMALL", "HELD", "BIG"].map((id) => memberOf(outcome, id).boundBy)).toEqual([
    '"ownership of the company" of 0.7%',
    '"ownership of the free float" of 1%',
    '"diversification" of 5%',
  ]);
  expect(weightOf(outcome, "S01")).toBeCloseTo((1 - 0.067) / 40, 15);
});

test("20 names at 5% are enough, and 19 are refused", () => {
  expect(weightOf(review(many("S", 20)), "S01")).toBe(0.05);
  expect(() => review(many("S", 19))).toThrow(/19 names at their caps reach only 95%/);
});

test("weights come from the Selection Day, and index shares from the Adjustment Day's closes", () => {
  const outcome = review([...many("S", 24), { id: "X", price: (date) => (date < "2026-04-30" ? 10 : 16) }]);
  // 4% of 100 × 1,000,000, at $16
  expect([weightOf(outcome, "X"), memberOf(outcome, "X").indexShares.toNumber()]).toEqual([0.04, 250_000]);
});

test.each([
  ["New York alone", "XNYS", "2026-04", "2026-04-23", "2026-04-30"],
  // Walpurgis Night is a half day in Stockholm, and 1 May is a holiday.
  ["Stockholm", "XSTO", "2026-04", "2026-04-23", "2026-05-04"],
])("the Adjustment Day with %s", (_, exchange, month, selection, implementation) => {
  const joining = review([...many("S", 25), { id: "X", exchange }], { month });
  const leaving = review([...many("S", 25), { id: "X", exchange, ...scored(0, 0) }], {
    month,
    members: ["X"],
  });
  for (const { dates } of [joining, leaving]) expect(dates).toMatchObject({ selection, implementation });
});
