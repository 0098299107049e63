import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Decimal, groupBy, sum } from "@laspeyres/market";
import { type Outcome, reviewMonth } from "@laspeyres/review";
import type { Rulebook } from "@laspeyres/rulebooks";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { marketOf, rulebookWith, shipped, type Stock } from "../../packages/review/src/market.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

const TINY = "1e-24";
const total = (members: Outcome["members"]) => sum(members.map(({ weight }) => weight));
const holds = (members: Outcome["members"], limit: number) => total(members).minus(TINY).lte(limit);

const ELIGIBLE = {
  thematic_revenue: 1,
  impact_net: 50,
  impact_positive: 60,
  impact_negative: 10,
  stayaway: false,
  sanctioned: false,
  digital_revenue: 1,
  digital_potential: false,
};

function review(rulebook: Rulebook, stocks: Stock[]) {
  const market = marketOf(stocks, { from: "2025-02-03", to: "2026-03-20", attributes: ELIGIBLE });
  const { members } = reviewMonth(rulebook, market, "2026-03");
  expect(total(members).minus(1).abs().lt(TINY)).toBe(true);
  return members;
}

describeWithData("limits on the market caps of the S&P 500", (folder) => {
  /** Each at $10 a share. */
  function companies() {
    const text = readFileSync(join(folder, "downloads", "sp500_constituents-financials.csv"), "utf8");
    const rows: Record<string, string>[] = parse(text, { columns: true });
    return rows.flatMap(({ Symbol: id, Sector: sector, "Market Cap": cap }) =>
      id && cap ? [{ id, attributes: { shares: Number(cap) / 10, sector } }] : [],
    );
  }

  test("name, sector, concentration and floor limits all hold on the whole list", () => {
    const stocks = companies();
    const sectors = new Map(stocks.map(({ id, attributes }) => [id, attributes.sector]));
    const limits = [
      { cap: "name", max: "5%" },
      { group_cap: "sector", per: "sector", max: "8%" },
      { concentration: "large", above: "3%", max: "12%" },
      { floor: "floor", min: "0.02%" },
    ];
    const members = review(
      rulebookWith({ attributes: { sector: "text" }, weight: { by: "market_cap", limits } }),
      stocks,
    );
    expect(members.filter(({ weight }) => weight.gt(0.05) || weight.lt(0.0002))).toEqual([]);
    expect(
      [...groupBy(members, ({ id }) => sectors.get(id)).values()].every((sector) => holds(sector, 0.08)),
    ).toBe(true);
    expect(
      holds(
        members.filter(({ weight }) => weight.gt(0.03)),
        0.12,
      ),
    ).toBe(true);
    for (const rule of ["sector", "large", "floor"])
      expect(members.some(({ boundBy }) => boundBy?.includes(rule))).toBe(true);
  });

  test("MVDAPP's and BCSEEI's limits hold on any sample of them", () => {
    const ladder = [0.08, 0.08, 0.07, 0.065, 0.06, 0.055, 0.05];
    const [byRank, byImpact] = [shipped("MVDAPP"), shipped("BCSEEI")];
    const large = companies().filter(({ attributes }) => attributes.shares > 1e8);
    fc.assert(
      fc.property(fc.subarray(large, { minLength: 25, maxLength: 90 }), (stocks) => {
        const sizes = new Map(stocks.map(({ id, attributes }) => [id, attributes.shares]));
        const bySize = review(byRank, stocks).toSorted(
          (left, right) => Number(sizes.get(right.id)) - Number(sizes.get(left.id)),
        );
        expect(bySize.filter(({ weight }, rank) => weight.gt(ladder[rank] ?? 0.045))).toEqual([]);
        expect(Decimal.max(...bySize.map(({ capFactor }) => capFactor)).toString()).toBe("1");

        const members = review(byImpact, stocks);
        expect(members.filter(({ weight }) => weight.gt(0.05) || weight.lt(0.005))).toEqual([]);
        expect(
          holds(
            members.filter(({ weight }) => weight.gt(0.045)),
            0.4,
          ),
        ).toBe(true);
      }),
      { numRuns: 30 },
    );
  });
});
