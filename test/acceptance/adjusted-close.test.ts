import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

describeWithData("Apple from 2000 to 2021", (data) => {
  test("a gross series that reinvests at the close follows the vendor's adjusted close", async () => {
    const download = join(data, "downloads", "alphavantage_AAPL.csv");
    const [market, out] = [scratch(), scratch()];
    expect(
      await laspeyres([
        "import",
        download,
        "--id",
        "AAPL",
        "--currency",
        "USD",
        "--exchange",
        "XNAS",
        "--market",
        market,
      ]),
    ).toMatchObject({ code: 0 });
    writeFileSync(join(out, "basket.csv"), "date,id,shares\n2000-01-03,AAPL,1\n");
    const series = "[{ id: TR, return: gross, currency: USD }]";
    const rules = `id: TR\nconvention: plain\ncalendar: XNAS\nbase: { date: 2000-01-03, level: 1000000 }\nseries: ${series}\ncomposition: basket.csv\ntreatment: { reinvest: close }\n`;
    writeFileSync(join(out, "index.yaml"), rules);
    expect(
      await laspeyres(["backtest", join(out, "index.yaml"), "--market", market, "--out", out]),
    ).toMatchObject({ code: 0 });

    const adjusted = new Map(
      rows(download).map(({ timestamp, adjusted_close }) => [timestamp, Number(adjusted_close)]),
    );
    const levels = rows(out, "levels.csv");
    const errors = levels.map(({ date, level }) =>
      Math.abs(level / 1e6 / (adjusted.get(date) / adjusted.get("2000-01-03")) - 1),
    );
    console.info(
      `largest relative error over ${levels.length} days: ${Math.max(...errors).toExponential(2)}`,
    );
    expect(levels.length).toBeGreaterThan(21 * 250);
    // The vendor adjusted for the 7-for-1 split of 2014 by 7.000007, which is a part in a million.
    expect(Math.max(...errors)).toBeLessThan(1.1e-6);
  });
});
