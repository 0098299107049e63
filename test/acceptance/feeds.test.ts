import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

describeWithData("vendors' feeds", (data) => {
  async function feedTest(feed, sample, ...flags) {
    const { code, stdout, stderr } = await laspeyres([
      "feed",
      "test",
      feed,
      join(data, "feeds", sample),
      ...flags,
    ]);
    expect(code).toBe(0);
    return { events: parse(stdout, { columns: true }), stderr };
  }

  test("Alpaca's documented frames are an odd lot and three quotes", async () => {
    const { events } = await feedTest("alpaca", "alpaca_frames.jsonl");
    expect(events.map(({ symbol, price, ask, outcome }) => `${symbol} ${price || ask} ${outcome}`)).toEqual([
      "AAPL 126.55 ignored",
      "AMD 87.67 accepted",
      "AMD 87.68 accepted",
      "AMD 87.67 accepted",
    ]);
  });

  test("all 13,888 messages of the JSE's FIX log are read, with a row for each of its index values", async () => {
    const { events, stderr } = await feedTest("fix", "jse_indices_20111124.fix.gz");
    expect(stderr).toContain("13888 messages");
    expect(stderr).not.toContain("malformed");
    // As many as there are fields 269=3 in the file.
    expect(events).toHaveLength(11_365);
    expect(events.at(-1)).toMatchObject({ time: "2011-11-24T07:58:12Z", id: "J200", price: "25809.44" });
  });

  test("of AlgoSeek's three closes of IBM, only New York's 178.72 is official", async () => {
    const market = join(data, "ticks-2013-10-08");
    const { events } = await feedTest("algoseek", "algoseek_ibm_20131008_trade.zip", "--market", market);
    const notable = events.filter(({ kind, outcome }) => kind === "close" || outcome === "rejected");
    expect(notable.map(({ time, price, reason }) => `${time} ${price} ${reason}`)).toEqual([
      "2013-10-08T20:00:00.166Z 178.81 not-primary",
      "2013-10-08T20:00:04.216Z 178.83 not-primary",
      "2013-10-08T20:00:47.795Z 178.72 ",
    ]);
  });

  test("the fixes of 2014-05-02 are the means of OANDA's medians, as FXCM's quotes cross", async () => {
    const market = scratch({
      "index.yaml": `id: ONE
name: One stock
convention: plain
calendar: XNYS
base: { date: 2014-05-01, level: 100 }
series: [{ id: ONE, return: price, currency: USD }]
composition: composition.csv
intraday: { every: 30m, from: "09:30", to: "16:00", zone: America/New_York }
`,
      "composition.csv": "date,id,shares\n2014-05-01,A,1\n",
      "instruments.csv": "id,currency,exchange\nA,USD,XNYS\n",
      "prices.csv": "date,id,close\n2014-05-01,A,100\n2014-05-02,A,100\n",
      "quotes.csv": "time,id,kind,price\n2014-05-02T14:00:00Z,A,trade,100\n",
    });
    copyFileSync(join(data, "fx-2014-05-02", "fx-quotes.csv.gz"), join(market, "fx-quotes.csv.gz"));
    const out = scratch();
    const flags = ["--market", market, "--date", "2014-05-02", "--out", out];
    expect(await laspeyres(["replay", join(market, "index.yaml"), ...flags])).toMatchObject({ code: 0 });
    // (1.38632 + 1.38643) ÷ 2 and (0.86513 + 0.86537) ÷ 2
    expect(rows(out, "fixings.csv")).toMatchObject([
      { base: "EUR", rate: "1.386375", source: "computed" },
      { base: "NZD", rate: "0.86525", source: "computed" },
    ]);
  }, 180_000);
});
