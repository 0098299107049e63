import { Calendars, Decimal } from "@laspeyres/market";
import { expect, test } from "vitest";
import { checkMarket } from "./check-market.js";
import {
  fateOf,
  idsOf,
  many,
  marketOf,
  reasonOf,
  rulebookWith,
  type Setup,
  shipped,
  split,
  type Stock,
  weightOf,
} from "./market.fixture.js";
import { reviewMonth } from "./review-month.js";

const PERIOD = { from: "2025-11-03", to: "2026-03-31" };

/** Selects on 2026-03-06. */
const review = (rules: object, stocks: Stock[], setup: Partial<Setup> = {}, members: string[] = []) =>
  reviewMonth(rulebookWith(rules), marketOf(stocks, { ...PERIOD, ...setup }), "2026-03", members);

/** What a formula gives for X, read from its decision. */
function valueOf(formula: string, stock: Omit<Stock, "id"> = {}, setup: Partial<Setup> = {}) {
  const rules = {
    attributes: { gap: "number" },
    measures: { result: formula },
    universe: [{ screen: "s", require: 'known(result) or id = "A"' }],
  };
  const reason = reasonOf(
    review(
      rules,
      [
        { id: "A", attributes: { gap: 1 } },
        { id: "X", ...stock },
      ],
      setup,
    ),
    "X",
  );
  return /result = ([^,;]+)/.exec(reason)?.[1];
}

test.each([
  ["1 + 2 * 3 - 8 / 4 / 2", "6"],
  ["0.1 + 0.2 = 30%", "true"],
  ["1 / 3 * 3 >= 1", "true"],
  ["1.5 billion - 1_000 million - 5e8", "0"],
  ["true or false and false", "true"],
  ["max(-abs(-3), min(1, -2, 5)) * sqrt(16)", "-8"],
  ["winsorize(-7, -2, 2)", "-2"],
  ['type not in ["adr", "gdr"]', "true"],
  ["at_least(2, true, false, true)", "true"],
  ["at_least(2, true, false, gap > 0)", "missing"],
  ["at_least(2, false, false, gap > 0)", "false"],
  ["gap > 0 or true", "true"],
  ["not (gap > 0)", "missing"],
  ["gap * 0", "missing"],
  ["1 / 0", "missing"],
  ["first_known(gap, 7)", "7"],
  ["zscore(market_cap)", "0"],
])("%s is %s", (formula, value) => {
  expect(valueOf(formula)).toBe(value);
});

test("ADTV counts days without a row as nothing traded, but not days before the listing", () => {
  // The ten days to Friday 6 March hold eight sessions.
  const once = (date: string) => (date === "2026-03-04" || date < "2026-02-01" ? 10 : undefined);
  expect(valueOf("adtv(10 days)", { price: once })).toBe(String(1e7 / 8));
  expect(valueOf("adtv(10 days)", { price: once, listed: "2026-03-03" })).toBe(String(1e7 / 4));
});

test("each day's traded value converts at that day's fix", () => {
  const market = marketOf([{ id: "X", currency: "EUR" }], { ...PERIOD, perDollar: { EUR: 1 } });
  market.fixes.set({ date: "2026-03-06", base: "USD", quote: "EUR", rate: new Decimal(0.5) });
  const outcome = reviewMonth(
    rulebookWith({ universe: [{ screen: "s", require: "adtv(2 days) > 0" }] }),
    market,
    "2026-03",
  );
  expect(reasonOf(outcome, "X")).toContain("adtv(2 days) = 15000000");
});

test("a split changes no market cap, whether the share count or the close is from before it", () => {
  const actions = [split("X", "2026-03-02", 4, 1)];
  const afterwards = (price?: number) => ({ price: (date: string) => (date < "2026-03-02" ? 10 : price) });
  expect(valueOf("market_cap", afterwards(2.5), { actions })).toBe("1000000000");
  expect(valueOf("market_cap", afterwards(), { actions })).toBe("1000000000");

  const market = marketOf([{ id: "X", ...afterwards(2.5) }], { ...PERIOD, actions });
  market.attributes.set({ date: "2026-03-02", id: "X", name: "shares", value: "400000000" });
  expect(
    reasonOf(reviewMonth(rulebookWith({ weight: { by: "market_cap" } }), market, "2026-03"), "X"),
  ).toContain("market_cap = 1000000000,");
});

const SCORED = {
  attributes: { score: "fraction" },
  universe: [{ screen: "quality", require: "score >= 50%" }],
};

test("every instrument gets a decision that names the rule and the values", () => {
  const stocks = [
    { id: "A", attributes: { score: 0.5 } },
    { id: "B", attributes: { score: "49%" } },
    { id: "C" },
    { id: "D", listed: "2026-03-09" },
  ];
  expect(review(SCORED, stocks).decisions).toEqual([
    {
      id: "A",
      outcome: "in",
      reason: "quality: score = 0.5; weight: 100%, from 100% before limits, bound by no limit",
    },
    { id: "B", outcome: "out", reason: "quality: needs score >= 50%, but score = 0.49" },
    { id: "C", outcome: "out", reason: "quality: score is missing" },
    { id: "D", outcome: "out", reason: "listing: it has no close on or before 2026-03-06" },
  ]);
});

test.each<[string, object, Stock[], RegExp]>([
  [
    "an attribute missing for all",
    SCORED,
    [{ id: "A" }],
    /^T, review of 2026-03: no instrument has the attribute score/,
  ],
  [
    "a percentage without its sign",
    SCORED,
    [{ id: "A", attributes: { score: 45 } }],
    /score of A on 2025-11-03 is "45"/,
  ],
  [
    "nobody eligible",
    SCORED,
    [{ id: "A", attributes: { score: 0 } }],
    /no instrument qualifies; left out: 1 by quality/,
  ],
  [
    "a negative weight",
    { weight: { by: "price - 11" } },
    [{ id: "A" }],
    /is -1 for A, and a weight cannot be negative/,
  ],
  ["no exchange rate", {}, [{ id: "A", currency: "CHF" }], /no rate from CHF to USD/],
  [
    "no parameter",
    { parameters: ["assets"], weight: { by: "assets" } },
    [{ id: "A" }],
    /T has no parameter assets/,
  ],
])("%s is an error", (_, rules, stocks, message) => {
  expect(() => review(rules, stocks)).toThrow(message);
});

test("a month with no review, an unknown member and prices of another period are errors", () => {
  const [rulebook, market] = [rulebookWith({}), marketOf([{ id: "A" }], PERIOD)];
  expect(() => reviewMonth(rulebook, market, "2026-02")).toThrow(
    /no review in 2026-02; its months are 3, 6, 9, 12/,
  );
  expect(() => reviewMonth(rulebook, market, "2026-03", ["a"])).toThrow(/current members a are not/);
  expect(() => reviewMonth(rulebook, market, "2026-06")).toThrow(/prices end on 2026-03-31/);
});

test.each<[Omit<Stock, "id">, RegExp]>([
  [{ volume: (date) => (date === "2026-03-02" ? undefined : 5) }, /X: some closes have no volume/],
  [{ price: (date) => (date < "2026-02-02" ? undefined : 10) }, /X: prices begin after a window does/],
  [
    { price: (date) => (date < "2026-02-02" ? 10 : undefined) },
    /X: selected at a close more than 10 days old/,
  ],
])("a hole in the data is noticed: %#", (stock, message) => {
  const { notices } = review({ universe: [{ screen: "s", require: "adtv(3 months) > 0" }] }, [
    { id: "A" },
    { id: "X", ...stock },
  ]);
  expect(notices.map((notice) => notice.message)).toEqual([expect.stringMatching(message)]);
});

test("one that could not be weighted takes no place from another", () => {
  const rules = { select: [{ top: "two", count: 2, by: "price" }], weight: { by: "market_cap" } };
  const outcome = review(rules, [
    { id: "A", price: 30, attributes: { shares: undefined } },
    { id: "B", price: 20 },
    { id: "C" },
  ]);
  expect([idsOf(outcome), reasonOf(outcome, "A")]).toEqual([
    ["B", "C"],
    "data for weighting: shares is missing",
  ]);
});

test("ties at the last place go to the more traded and then the lower id, or are all included", () => {
  const stocks = [{ id: "C", volume: 2e6 }, { id: "B" }, { id: "A" }, { id: "D", price: 9 }];
  const top = (ties: string) =>
    idsOf(review({ select: [{ top: "two", count: 2, by: "price", ties }] }, stocks));
  expect([top("break"), top("include")]).toEqual([
    ["A", "C"],
    ["A", "B", "C"],
  ]);
});

test("TOP50 takes any name to rank 40, keeps members to rank 60, and caps a sector at 25%", () => {
  const stocks = many("S", 70, (number) => ({
    attributes: { shares: 1e8 - number, sector: number <= 20 ? "chips" : number % 5 },
  }));
  const members = stocks.slice(50, 61).map(({ id }) => id);
  const outcome = reviewMonth(shipped("TOP50"), marketOf(stocks, PERIOD), "2026-03", members);
  expect(["S40", "S41", "S60", "S61"].map((id) => fateOf(outcome, id))).toEqual([
    "in",
    "fifty largest",
    "in",
    "fifty largest",
  ]);
  expect(stocks.slice(0, 20).reduce((total, { id }) => total + weightOf(outcome, id), 0)).toBeCloseTo(
    0.25,
    14,
  );
});

test("DIVIDEND weights by cash paid, and caps an issuer's lines together", () => {
  const lines = [0.06, 0.02].map((dividend_yield, index) => ({
    id: `BIG${index}`,
    issuer: "BIG",
    attributes: { dividend_yield },
  }));
  const market = marketOf([...many("S", 38), ...lines], { ...PERIOD, attributes: { dividend_yield: 0.02 } });
  const outcome = reviewMonth(shipped("DIVIDEND"), market, "2025-12");
  expect(["BIG0", "BIG1", "S01"].map((id) => weightOf(outcome, id))).toEqual([0.0375, 0.0125, 0.025]);
});

test("a rulebook is checked against a market, with the path of each rule", () => {
  const market = marketOf([{ id: "A", attributes: { free_float: 1, thematic_revenue: 40 } }], PERIOD);
  const paths = (id: string) => checkMarket(shipped(id), market).map(({ path }) => path.join("."));
  expect(paths("BLOCK")).toEqual(["review.universe.0.require", "review.weight.limits.1.max"]);
  expect(paths("BANSPI")).toEqual(["review.universe.0.require"]);
  expect(paths("BCSEEI")).toContain("review.attributes.thematic_revenue");
  const abroad = rulebookWith({ calendar: "XABC" });
  expect(checkMarket(abroad, market)).toMatchObject([
    { path: ["review", "calendar"], message: expect.stringContaining("no calendar for XABC") },
  ]);
  expect(
    checkMarket(abroad, { ...market, calendars: new Calendars([{ exchange: "XABC", like: "XLON" }]) }),
  ).toEqual([]);
});
