import { join } from "node:path";
import { Decimal } from "@laspeyres/market";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

describeWithData("the Dow from 2019 to 2021", (data) => {
  test("a backtest from the first day's level alone follows the published closes and total return", async () => {
    const [market, out] = [join(data, "dow-2019-2021"), scratch()];
    expect(
      await laspeyres(["backtest", join(market, "rulebook.yaml"), "--market", market, "--out", out]),
    ).toMatchObject({ code: 0 });
    const published = rows(market, "published.csv");
    const [price, total] = ["DOW30", "DOW30TR"].map((id) =>
      rows(out, "levels.csv").filter(({ series }) => series === id),
    );
    expect(price.map(({ date }) => date)).toEqual(published.map(({ date }) => date));
    expect(price).toHaveLength(518);

    const matching = published.filter(({ price_level }, day) =>
      new Decimal(price[day].level).minus(price_level).abs().lte("0.01"),
    );
    const basisPoints = published.map(({ total_return_rebased }, day) => {
      const growth = total_return_rebased / published[0].total_return_rebased;
      return Math.abs(total[day].level / total[0].level / growth - 1) * 10_000;
    });
    console.info(
      `${matching.length} of 518 closes within 0.01; total return within ${Math.max(...basisPoints).toFixed(3)} basis points`,
    );
    expect(matching.length).toBeGreaterThanOrEqual(505);
    expect(Math.max(...basisPoints)).toBeLessThan(0.8);
    // The published divisor is 0.151987076.
    expect(Number(price.at(-1).divisor)).toBeCloseTo(0.151987076, 7);
  });
});
