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
import { firstBasket } from "../reviewer/reviewer.js";

const rulebook = shipped("MVDAPP");
const SETUP = {
  from: "2025-02-03",
  to: "2026-03-31",
  attributes: { digital_revenue: 1, digital_potential: false },
};

/** March 2026 cuts off on 27 February; the two reviews before it on 28 November and 29 August. */
function review(stocks: Stock[], members: string[] = []) {
  return reviewMonth(rulebook, marketOf(stocks, SETUP), "2026-03", members);
}

/** With 19 others, the minimum of 20 takes any that is eligible. */
const OTHERS = many("S", 19);
const fate = (stock: Omit<Stock, "id">, member = false) =>
  fateOf(review([...OTHERS, { id: "X", ...stock }], member ? ["X"] : []), "X");

const quietOn = (day: string, usual: number) => ({
  volume: (date: string) => (date === day ? usual - 1 : usual),
});
/** The whole month's volume trades on its first Tuesday, at a price that keeps the ADTV high or low. */
const monthly = (price: number, usual: number, months: Record<string, number> = {}) => ({
  price,
  volume: (date: string) =>
    new Date(date).getUTCDay() === 2 && date.slice(8) <= "07" ? (months[date.slice(0, 7)] ?? usual) : 0,
});

test.each<[string, Omit<Stock, "id">, string]>([
  ["revenue of 50%", { attributes: { digital_revenue: 0.5 } }, "in"],
  ["revenue just under", { attributes: { digital_revenue: 0.4999 } }, "pure play"],
  ["no revenue, but the potential", { attributes: { digital_revenue: 0, digital_potential: true } }, "in"],
  ["a limited partnership", { type: "lp" }, "security type"],
  ["a listing in Shanghai", { exchange: "XSHG" }, "exchange"],
  ["a listing in Luxembourg", { exchange: "XLUX" }, "exchange"],
  ["a Chinese company in Hong Kong", { exchange: "XHKG", country: "CN" }, "in"],
  ["a free float of 10%", { attributes: { free_float: 0.1 } }, "in"],
  ["a free float just under", { attributes: { free_float: 0.0999 } }, "free float"],
  ["blocks of 90%", { attributes: { free_float: undefined, block_holdings: 0.9 } }, "in"],
  ["blocks of 91%", { attributes: { free_float: undefined, block_holdings: 0.91 } }, "free float"],
  [
    "a foreign limit of 9%",
    { attributes: { free_float: undefined, block_holdings: 0.1, foreign_limit: 0.09 } },
    "free float",
  ],
  ["a market cap just over 150m", { attributes: { shares: 15_000_001 } }, "in"],
  ["a market cap of 150m", { attributes: { shares: 15_000_000 } }, "size"],
  ["an ADTV of 1m", { volume: 100_000 }, "in"],
  ["an ADTV just under, this quarter", quietOn("2026-02-27", 100_000), "liquidity"],
  ["an ADTV just under, a quarter ago", quietOn("2025-10-15", 100_000), "liquidity"],
  ["an ADTV just under, two quarters ago", quietOn("2025-05-30", 100_000), "liquidity"],
  ["a quiet day just before that window", quietOn("2025-05-29", 100_000), "in"],
  ["250,000 shares in each month", monthly(1000, 250_000), "in"],
  ["one share fewer last month", monthly(1000, 250_000, { "2026-02": 249_999 }), "liquidity"],
  ["one fewer in the oldest month that counts", monthly(1000, 300_000, { "2025-03": 249_999 }), "liquidity"],
  ["one fewer in the month before that", monthly(1000, 300_000, { "2025-02": 249_999 }), "in"],
])("a newcomer with %s", (_, stock, expected) => {
  expect(fate(stock)).toBe(expected);
});

test.each<[string, Omit<Stock, "id">, string]>([
  ["revenue of 25%", { attributes: { digital_revenue: 0.25 } }, "in"],
  ["revenue just under", { attributes: { digital_revenue: 0.2499 } }, "pure play"],
  ["a free float of 5%", { attributes: { free_float: 0.05 } }, "in"],
  ["a free float just under", { attributes: { free_float: 0.0499 } }, "free float"],
  ["a market cap just over 75m", { attributes: { shares: 7_500_001 } }, "in"],
  ["a market cap of 75m", { attributes: { shares: 7_500_000 } }, "size"],
  ["an ADTV of 200,000 in two quarters, and just under in one", quietOn("2026-02-27", 20_000), "in"],
  [
    "an ADTV just under in two",
    { volume: (date) => (["2025-10-15", "2026-02-27"].includes(date) ? 19_999 : 20_000) },
    "liquidity",
  ],
  ["few shares, and an ADTV of 600,000", { price: 1000, volume: 600 }, "in"],
  [
    "few shares, and 600,000 only two quarters ago",
    { price: 1000, volume: (date) => (date <= "2025-08-29" ? 600 : 300) },
    "in",
  ],
  ["few shares, and an ADTV just under 600,000", { price: 1000, volume: 599 }, "liquidity"],
  ["a low ADTV, and 200,000 shares in each month", monthly(40, 200_000), "in"],
  ["a low ADTV, and one share fewer", monthly(40, 199_999), "liquidity"],
])("a member with %s", (_, stock, expected) => {
  expect(fate(stock, true)).toBe(expected);
});

test.each<[string, Omit<Stock, "id">, string]>([
  ["an IPO on the last trading day of January", { origin: "ipo", listed: "2026-01-30" }, "in"],
  ["an IPO on the next", { origin: "ipo", listed: "2026-02-02" }, "liquidity"],
  ["an IPO just too late for December's review", { origin: "ipo", listed: "2025-11-03" }, "in"],
  ["an IPO that had its chance in December", { origin: "ipo", listed: "2025-10-31" }, "liquidity"],
  ["a SPAC", { origin: "spac", listed: "2026-01-15" }, "in"],
  ["a spin-off with an ADTV of 1m", { origin: "spin_off", listed: "2026-01-15", volume: 100_000 }, "in"],
  ["a spin-off just under", { origin: "spin_off", listed: "2026-01-15", volume: 99_999 }, "liquidity"],
  // 250,000 ÷ 22 = 11,363.6
  [
    "an IPO with 250,000 shares in 22 days",
    { origin: "ipo", listed: "2026-01-15", price: 100, volume: 11_364 },
    "in",
  ],
  ["an IPO just under", { origin: "ipo", listed: "2026-01-15", price: 100, volume: 11_363 }, "liquidity"],
  ["a new listing of an old company", { listed: "2026-01-15" }, "liquidity"],
])("the fast track: %s", (_, stock, expected) => {
  expect(fate(stock)).toBe(expected);
});

test("a member that listed this quarter is not dropped for lack of history", () => {
  expect(fate({ origin: "ipo", listed: "2026-02-09" }, true)).toBe("in");
});

test("the first basket needs no history of liquidity, only the current ADTV", () => {
  const stocks = [...OTHERS, { id: "NEW", listed: "2025-12-01" }, { id: "THIN", volume: 99_999 }];
  const [outcome] = firstBasket(rulebook, marketOf(stocks, SETUP), "2026-02-27").outcomes;
  expect(outcome && [fateOf(outcome, "NEW"), fateOf(outcome, "THIN")]).toEqual(["in", "liquidity"]);
});

const kept = (lines: Stock[], members: string[] = []) =>
  idsOf(
    review([...OTHERS, ...lines.map((line) => ({ issuer: "CO", country: "DE", ...line }))], members),
  ).filter((id) => !id.startsWith("S"));

test.each<[number, string[], string]>([
  [100_000_001, [], "B"],
  [124_999_999, ["A"], "A"],
  [125_000_000, ["A"], "B"],
])("a class of %i shares against one of 100 million, with members %j: %s", (shares, members, id) => {
  expect(
    kept(
      [
        { id: "A", volume: 2e6 },
        { id: "B", attributes: { shares } },
      ],
      members,
    ),
  ).toEqual([id]);
});

test("a larger class must meet the newcomers' criteria, and the owner may choose another", () => {
  expect(kept([{ id: "A" }, { id: "B", volume: 99_999, attributes: { shares: 9e8 } }], ["A"])).toEqual(["A"]);
  expect(
    kept([
      { id: "A", attributes: { owner_line: true } },
      { id: "B", attributes: { shares: 9e8 } },
    ]),
  ).toEqual(["A"]);
});

test("price sources go US, London's order book, home, then the most liquid abroad", () => {
  const lines: Stock[] = [
    { id: "US", type: "adr", volume: 200_000 },
    { id: "IOB", type: "gdr", exchange: "XLON", volume: 300_000 },
    { id: "HOME", exchange: "XETR", volume: 400_000 },
    { id: "LONDON", exchange: "XLON", volume: 600_000 },
    { id: "PARIS", exchange: "XPAR", volume: 500_000 },
  ];
  expect([0, 1, 2, 3].flatMap((dropped) => kept(lines.slice(dropped)))).toEqual([
    "US",
    "IOB",
    "HOME",
    "LONDON",
  ]);
});

test("of one class on two exchanges of a country, the more liquid is kept", () => {
  const attributes = { share_class: "ordinary" };
  expect(
    kept([
      { id: "XETRA", exchange: "XETR", attributes },
      { id: "FLOOR", exchange: "XFRA", price: 10.01, volume: 2e5, attributes },
    ]),
  ).toEqual(["XETRA"]);
});

/** 100 names of one size, the more liquid first: name n has (n - 1)% above it. */
const HUNDRED = many("N", 100, (number) => ({ volume: 2e6 - number }));

test("newcomers are in to 85%, members to 98%, and then the largest until 90% is covered", () => {
  const outcome = review(HUNDRED, ["N98", "N99"]);
  expect(reasonOf(outcome, "N85")).toContain("84% above it, within 85%");
  expect(reasonOf(outcome, "N86")).toContain("added to reach 90%");
  expect(["N89", "N90", "N98", "N99"].map((id) => fateOf(outcome, id))).toEqual([
    "in",
    "90% coverage",
    "in",
    "90% coverage",
  ]);
});

test("where members fill the buffer, a newcomer at 85% stays out", () => {
  const outcome = review(HUNDRED, ["N91", "N92", "N93", "N94", "N95"]);
  expect([fateOf(outcome, "N85"), fateOf(outcome, "N86")]).toEqual(["in", "90% coverage"]);
});

test("one giant covers 90%, and the next 19 make up the minimum", () => {
  const outcome = review([{ id: "GIANT", attributes: { shares: 1e12 } }, ...HUNDRED.slice(0, 25)]);
  expect([outcome.members.length, fateOf(outcome, "N19"), fateOf(outcome, "N20")]).toEqual([
    20,
    "in",
    "90% coverage",
  ]);
});

test("with 19 eligible the review goes on and warns, unless the owner names another", () => {
  expect(review(OTHERS).notices).toMatchObject([
    { kind: "review-shortfall", message: expect.stringContaining("only 19 qualify") },
  ]);
  const outcome = review([...OTHERS, { id: "X", volume: 1, attributes: { owner_addition: true } }]);
  expect([fateOf(outcome, "X"), outcome.notices]).toEqual(["in", []]);
  // 46% for the first seven, and 11 × 4.5%
  expect(() => review(OTHERS.slice(1))).toThrow(/18 names at their caps reach only 95.5%/);
});

test("caps go by rank on the weighting date, and the largest cap factor is 1", () => {
  // The eighth overtakes the rest on the weighting date, 11 March.
  const large = many("L", 8, (number) => ({
    attributes: { shares: (20 - number) * 1e9 },
    price: (date) => (number === 8 && date >= "2026-03-11" ? 100 : 10),
  }));
  const outcome = review([...large, ...many("M", 12, () => ({ attributes: { free_float: 0.555 } }))]);
  expect(large.map(({ id }) => weightOf(outcome, id))).toEqual([
    0.08, 0.07, 0.065, 0.06, 0.055, 0.05, 0.045, 0.08,
  ]);
  // The twelve share 49.5% at a free float rounded to 0.56: 4.125% for 560m. L01 has 8% for 190bn.
  const small = memberOf(outcome, "M01");
  expect([small.weight, small.freeFloat, small.capFactor, small.indexShares].map(String)).toEqual([
    "0.04125",
    "0.56",
    "1",
    "56000000",
  ]);
  // 0.08 ÷ 190,000 ÷ (0.04125 ÷ 560) = 0.00571610845295055821...
  expect(memberOf(outcome, "L01").capFactor.toString()).toBe("0.0057161084529506");
});
