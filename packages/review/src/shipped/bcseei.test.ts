import { sum } from "@laspeyres/market";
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

const rulebook = shipped("BCSEEI");
const attributes = {
  thematic_revenue: 0.5,
  impact_net: 40,
  impact_positive: 50,
  impact_negative: 10,
  stayaway: false,
  sanctioned: false,
};

/** The review of March 2026 is determined on the 6th. */
function review(stocks: Stock[]) {
  const market = marketOf(stocks, {
    from: "2025-11-03",
    to: "2026-03-31",
    attributes,
    perDollar: { JPY: 150, GBP: 0.8 },
  });
  return reviewMonth(rulebook, market, "2026-03");
}

const YEN = { currency: "JPY", exchange: "XJPX", price: 1500 };

test.each<[string, Omit<Stock, "id">, string]>([
  ["a market cap of 500m", { attributes: { shares: 50_000_000 } }, "in"],
  ["a market cap just under", { attributes: { shares: 49_999_999 } }, "size"],
  ["500m exactly, in yen at 150", { ...YEN, attributes: { shares: 50_000_000 } }, "in"],
  [
    "just under, in pence",
    { currency: "GBX", exchange: "XLON", price: 800, attributes: { shares: 49_999_999 } },
    "size",
  ],
  ["a free float of 20%", { attributes: { free_float: 0.2 } }, "in"],
  ["a free float just under", { attributes: { free_float: 0.1999 } }, "free float"],
  ["an ADTV of 500,000", { volume: 50_000 }, "in"],
  ["an ADTV of 500,000 exactly, in yen at 150", { ...YEN, volume: 50_000 }, "in"],
  ["an ADTV just under", { volume: 49_999 }, "liquidity"],
  ["an ADR on Nasdaq", { type: "adr", exchange: "XNAS" }, "in"],
  ["an ADR on a segment of Nasdaq", { type: "adr", exchange: "XNGS" }, "in"],
  ["a listing on a segment of Milan", { exchange: "MTAA" }, "in"],
  ["an ADR on NYSE American", { type: "adr", exchange: "XASE" }, "security type"],
  ["a GDR", { type: "gdr", exchange: "XLON" }, "security type"],
  ["a preferred share", { type: "preferred" }, "security type"],
  ["Kosdaq", { exchange: "XKOS" }, "in"],
  ["Vienna", { exchange: "XWBO" }, "exchange"],
  ["thematic revenue of 10%", { attributes: { thematic_revenue: 0.1 } }, "in"],
  ["thematic revenue just under", { attributes: { thematic_revenue: 0.0999 } }, "thematic revenue"],
  ["a net score just above 0", { attributes: { impact_net: 0.01 } }, "in"],
  ["a net score of 0", { attributes: { impact_net: 0 } }, "impact scores"],
  ["a negative score just under 30", { attributes: { impact_negative: 29.99 } }, "in"],
  ["a negative score of 30", { attributes: { impact_negative: 30 } }, "impact scores"],
  ["a positive score of 30", { attributes: { impact_positive: 30 } }, "in"],
  ["a positive score just under", { attributes: { impact_positive: 29.99 } }, "impact scores"],
  ["the StayAway list", { attributes: { stayaway: "TRUE" } }, "StayAway list"],
  ["a sanction", { attributes: { sanctioned: true } }, "sanctions"],
  ["no word on sanctions", { attributes: { sanctioned: undefined } }, "sanctions"],
  ["the less liquid line of an issuer", { issuer: "S01", volume: 999_999 }, "most liquid line"],
  ["the more liquid line of an issuer", { issuer: "S01", volume: 1_000_001 }, "in"],
])("%s", (_, stock, fate) => {
  expect(fateOf(review([...many("S", 25), { id: "X", ...stock }]), "X")).toBe(fate);
});

test.each([
  [22, 49_999, "liquidity"],
  [21, 25_000, "in"],
  [21, 24_999, "liquidity"],
])("with %i issuers eligible, a volume of %i at $10 gives: %s", (count, volume, fate) => {
  // Thin names are capped at a hundredth of their ADTV in millions, so six of them make up the missing 1.5%.
  const thin = many("T", count === 21 ? 6 : 0, () => ({ volume: 40_000 }));
  const secondLine = { id: "S01B", issuer: "S01", volume: 900_000 };
  const outcome = review([...many("S", count), secondLine, ...thin, { id: "X", volume }]);
  expect(fateOf(outcome, "X")).toBe(fate);
  expect(outcome.notices.some(({ message }) => message.includes("falls back"))).toBe(count === 21);
});

test("the 75 highest scores are in, after one line of each issuer is kept", () => {
  const twin = { id: "TWIN", issuer: "S76", volume: 500_000, attributes: { impact_net: 99 } };
  const outcome = review([...many("S", 76, (number) => ({ attributes: { impact_net: number } })), twin]);
  expect(["S01", "S02", "TWIN"].map((id) => fateOf(outcome, id))).toEqual([
    "highest impact",
    "in",
    "most liquid line",
  ]);
  expect(outcome.members).toHaveLength(75);
});

test("a weight is the winsorized, positive z-score of size times the impact score", () => {
  // 45 names at 1bn and 5 at 11bn: mean 2, deviation 3. z is -1/3, giving 3/4; or 3, cut to 2, giving 3.
  const large = many("L", 5, () => ({ attributes: { shares: 1.1e9, impact_net: 20 } }));
  const outcome = review([...many("S", 45), ...large]);
  const total = 45 * 0.75 * 40 + 5 * 3 * 20;
  expect(weightOf(outcome, "S01")).toBeCloseTo(30 / total, 15);
  expect(weightOf(outcome, "L01")).toBeCloseTo(60 / total, 15);
});

test("a liquidity cap pushes another name over 5%, and both limits hold at the end", () => {
  // Of 1,000 points, BIG has 49 (4.9%) and THIN has 51. THIN's $1m a day caps it at 25% × 1 ÷ 25 = 1%.
  const rest = many("S", 30, () => ({ attributes: { impact_net: 30 } }));
  const outcome = review([
    ...rest,
    { id: "BIG", attributes: { impact_net: 49 } },
    { id: "THIN", volume: 100_000, attributes: { impact_net: 51 } },
  ]);
  expect(["THIN", "BIG"].map((id) => weightOf(outcome, id))).toEqual([0.01, 0.05]);
  expect(weightOf(outcome, "S01")).toBeCloseTo(0.94 / 30, 15);
  expect(reasonOf(outcome, "THIN")).toContain('bound by "liquidity cap" of 1%');
  expect(reasonOf(outcome, "BIG")).toContain('bound by "issuer cap" of 5%');
});

test("the liquidity cap looks back 90 calendar days", () => {
  // From 2026-03-06, that is after 2025-12-06: Monday the 8th is in, and Friday the 5th is not.
  const thin = (day: string) =>
    review([...many("S", 30), { id: "X", volume: (date) => (date === day ? 200_000 : 100_000) }]);
  expect(weightOf(thin("2025-12-05"), "X")).toBe(0.01);
  expect(weightOf(thin("2025-12-08"), "X")).toBeGreaterThan(0.01);
});

test.each([
  [8, []],
  [10, ["L01", "L02"]],
])("of %i names at 5%%, those beyond 40%% go down to 4.5%%: %j", (count, lowered) => {
  const large = many("L", count, (number) => ({ attributes: { impact_net: 80 + number } }));
  const outcome = review([...large, ...many("S", 20, () => ({ attributes: { impact_net: 10 } }))]);
  expect(large.filter(({ id }) => weightOf(outcome, id) === 0.045).map(({ id }) => id)).toEqual(lowered);
  expect(
    sum(outcome.members.map(({ weight }) => weight).filter((weight) => weight.gt(0.045))).toString(),
  ).toBe("0.4");
});

test("the floor lifts a small weight to 0.5%, but yields to a lower liquidity cap", () => {
  // The ADTV of 400,000 gets in by the fallback, and caps each at 0.4%.
  const outcome = review([
    ...many("S", 20),
    { id: "LOW", attributes: { impact_net: 0.001 } },
    ...many("T", 20, () => ({ volume: 40_000 })),
  ]);
  expect(memberOf(outcome, "LOW")).toMatchObject({ boundBy: '"soft floor" of 0.5%' });
  expect(["LOW", "T01"].map((id) => weightOf(outcome, id))).toEqual([0.005, 0.004]);
});

test("22 names are enough, and 21 are refused with the figures", () => {
  const scored = (count: number) =>
    review(many("S", count, (number) => ({ attributes: { impact_net: number * number } })));
  expect(idsOf(scored(22))).toHaveLength(22);
  // 8 × 5% + 13 × 4.5%
  expect(() => scored(21)).toThrow(/BCSEEI, review of 2026-03: 21 names at their caps reach only 98.5%/);
});
