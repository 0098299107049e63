import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

const NASDAQ = "--currency USD --exchange XNAS";
const NYSE = "--currency USD --exchange XNYS";
const LONDON = "--currency GBp --exchange XLON";

const tableOf = (market, name) => rows(market, `${name}.csv`).map((row) => Object.values(row).join());

async function backtest(market, date, currency, more = "") {
  const [rulebook, out] = [join(market, "index.yaml"), scratch()];
  writeFileSync(
    rulebook,
    `id: I\nname: Imported\nconvention: plain\ncalendar: XNYS\nbase: { date: ${date}, level: 1000000 }\n` +
      `series: [{ id: I, return: gross, currency: ${currency} }]\ncomposition: composition.csv\n${more}`,
  );
  expect(await laspeyres(["backtest", rulebook, "--market", market, "--out", out])).toMatchObject({
    code: 0,
  });
  return rows(out, "levels.csv");
}

describeWithData("files as people download them", (data) => {
  const downloads = join(data, "downloads");
  async function importing(file, flags = "") {
    const market = join(scratch(), "market");
    const result = await laspeyres([
      "import",
      join(downloads, file),
      "--market",
      market,
      ...flags.split(" ").filter(Boolean),
    ]);
    return { ...result, market };
  }

  test.each([
    ["alphavantage_GE.csv", NYSE, 5402, "1999-11-01,GE,129.38,6795500", /88 actions/],
    [
      "yahoo_UTX.csv",
      NYSE,
      124,
      "2017-10-02,UTX,117.580002,2330800",
      /dividends or splits that the file does not list/,
    ],
    ["HSBA.L.csv", LONDON, 249, "2023-05-05,HSBA.L,599.799988,20223115", /:251: the row has no close/],
    [
      "yfinance_multiheader.csv",
      NASDAQ,
      3 * 717,
      "2023-01-04,GOOGL,87.4766616821289,34854800",
      /AAPL.*GOOGL.*look adjusted/,
    ],
    ["stooq_aapl_us_d.csv", `--id AAPL ${NASDAQ}`, 1000, "2024-03-01,AAPL,179.66,73563082", /look adjusted/],
    ["nasdaq_HistoricalQuotes_AAPL.csv", NASDAQ, 2518, "2010-03-02,AAPL,29.8357,141486282", /look adjusted/],
    [
      "ariva_wkn_519000_historic.csv",
      "--id BMW --currency EUR --exchange XETR",
      5143,
      "2020-01-03,BMW,73.32,1153245",
      /first 2000-04-21.*XETR was shut/,
    ],
    [
      "investing_djia_monthly_resaved.csv",
      `--id DJIA ${NYSE} --day-first --bars period-end`,
      360,
      "2019-11-29,DJIA,28051.41",
      /last trading day/,
    ],
    [
      "AET-L-1d-100x-error.csv",
      `--id AET ${LONDON}`,
      23,
      "2022-05-09,AET,14.550000190734863",
      /:20: .*hundredfold.*\n.*:11: .*hundredfold/,
    ],
    [
      "nse_sec_bhavdata_full_04052022_TRUNCATED.csv",
      "--currency INR --exchange XNSE",
      23,
      "2022-05-04,3MINDIA,19150.30,4062",
      /:25: the file is cut off/,
    ],
    [
      "sp500_constituents-financials.csv",
      `${NYSE} --date 2025-12-19`,
      486,
      "2025-12-19,MMM,178.96",
      /17 such rows/,
    ],
  ])("%s is read with %s", async (file, flags, count, row, message) => {
    const { code, stderr, market } = await importing(file, flags);
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(message) });
    const prices = tableOf(market, "prices");
    expect(prices).toHaveLength(count);
    expect(prices).toContainEqual(expect.stringContaining(row));
  });

  test.each([
    ["HSBA.L.csv", "--exchange XLON", "pass --currency"],
    ["stooq_aapl_us_d.csv", NASDAQ, "pass --id"],
    ["investing_djia_monthly_resaved.csv", `--id DJIA ${NYSE}`, "pass --day-first or --month-first"],
    ["investing_djia_monthly_resaved.csv", `--id DJIA ${NYSE} --month-first`, "January; pass --day-first"],
    ["investing_djia_monthly_resaved.csv", `--id DJIA ${NYSE} --day-first`, "pass --bars period-end"],
    ["ishares_de_EXSA_holdings.csv", "", "pass --currency"],
    ["sp500_constituents-financials.csv", NYSE, "pass --date"],
  ])("%s is refused with %j", async (file, flags, cause) => {
    const { code, stderr, market } = await importing(file, flags);
    expect({ code, stderr, written: existsSync(market) }).toEqual({
      code: 2,
      stderr: expect.stringContaining(cause),
      written: false,
    });
  });

  test("Apple's closes and actions give Alpha Vantage's own adjusted close over 21 years", async () => {
    const { code, stderr, market } = await importing(
      "alphavantage_AAPL.csv",
      `--id AAPL ${NASDAQ} --country US`,
    );
    expect(code).toBe(0);
    expect(stderr).not.toContain("adjusted");
    expect(tableOf(market, "instruments")).toEqual(["AAPL,USD,XNAS,US"]);
    const vendor = rows(downloads, "alphavantage_AAPL.csv");
    expect(rows(market, "prices.csv").map(({ close }) => close)).toEqual(vendor.map(({ close }) => close));
    const actions = tableOf(market, "actions");
    expect(actions.filter((action) => action.includes("cash_dividend"))).toHaveLength(35);
    expect(actions.filter((action) => action.includes("split"))).toEqual([
      "2000-06-21,AAPL,split,,2,1",
      "2005-02-28,AAPL,split,,2,1",
      "2014-06-09,AAPL,split,,7,1",
      "2020-08-31,AAPL,split,,4,1",
    ]);

    writeFileSync(join(market, "composition.csv"), "date,id,shares\n2000-01-03,AAPL,1000000\n");
    const levels = await backtest(market, "2000-01-03", "USD", "treatment: { reinvest: close }\n");
    const adjusted = new Map(
      vendor.map(({ timestamp, adjusted_close }) => [timestamp, Number(adjusted_close)]),
    );
    const errors = levels.map(({ date, level }) =>
      Math.abs(level / 1e6 / (adjusted.get(date) / adjusted.get("2000-01-03")) - 1),
    );
    console.info(
      `${levels.length} levels within ${Math.max(...errors).toExponential(3)} of the adjusted close`,
    );
    expect(levels.at(-1).date).toBe("2021-04-21");
    // The vendor's own 7 for 1 is a millionth too large.
    expect(Math.max(...errors)).toBeLessThan(1.1e-6);
  });

  test("the ECB's history becomes rates per euro", async () => {
    const { code, market } = await importing("eurofxref-hist.csv");
    expect(code).toBe(0);
    const rates = new Set(tableOf(market, "fx"));
    const cells = rows(downloads, "eurofxref-hist.csv").flatMap(Object.values);
    expect(rates.size).toBe(cells.filter((cell) => /^[\d.]+$/.test(cell)).length);
    for (const rate of [
      "2026-04-13,EUR,USD,1.1684",
      "2026-04-13,EUR,ZAR,19.3849",
      "1999-01-04,EUR,TRL,372274",
    ])
      expect(rates.has(rate), rate).toBe(true);
  });

  test.each([
    ["ishares_IVV_holdings.csv", "", "2023-04-06", 503, ["AAPL", "132089986", "164.66", "USD", "XNAS"]],
    [
      "ishares_de_EXSA_holdings.csv",
      "--currency EUR",
      "2022-02-24",
      600,
      ["SAN.XMAD", "11224561", "2.99", "EUR", "XMAD"],
    ],
  ])(
    "%s becomes a basket that can be backtested",
    async (file, flags, date, count, [id, shares, close, currency, exchange]) => {
      const { code, market } = await importing(file, flags);
      expect(code).toBe(0);
      expect(tableOf(market, "composition")).toHaveLength(count);
      expect(rows(market, "composition.csv")).toContainEqual({ date, id, shares });
      expect(rows(market, "prices.csv")).toContainEqual({ date, id, close });
      expect(rows(market, "instruments.csv").find((row) => row.id === id)).toMatchObject({
        currency,
        exchange,
      });
      expect(await backtest(market, date, currency)).toMatchObject([{ date, level: "1000000.00" }]);
    },
  );
});
