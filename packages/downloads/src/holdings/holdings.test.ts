import { expect, test } from "vitest";
import { imported, lines } from "../import.fixture.js";
import type { ImportOptions } from "../options.js";

const FUND = lines(
  "A fund",
  'Fund Holdings as of,"Jan 16, 2024"',
  'Inception Date,"May 15, 2000"',
  "",
  "Ticker,Asset Class,Market Value,Weight (%),Shares,Price,Exchange,Market Currency",
  'ALP,Equity,"5,000.00",50.00,"1,000.00",5.00,SIX Swiss Exchange,CHF',
  'TWIN,Equity,"3,000.00",30.00,100.00,30.00,Euronext Paris,EUR',
  'TWIN,Equity,"1,900.00",19.00,200.00,9.50,Bolsa De Madrid,EUR',
  "EUR,Cash,100.00,1.00,100.00,100.00,-,EUR",
  "FUT,Futures,0.00,0.00,3.00,450.00,Eurex,EUR",
);
const EURO = { currency: "EUR" };

test("a fund's equities become a basket, priced in the fund's currency", async () => {
  const { market, warnings } = await imported({ "fund.csv": FUND }, EURO);
  expect(market).toEqual({
    "instruments.csv": lines(
      "id,currency,exchange",
      "ALP,EUR,XSWX",
      "TWIN.XPAR,EUR,XPAR",
      "TWIN.XMAD,EUR,XMAD",
    ),
    "prices.csv": lines(
      "date,id,close",
      "2024-01-16,ALP,5",
      "2024-01-16,TWIN.XPAR,30",
      "2024-01-16,TWIN.XMAD,9.5",
    ),
    "composition.csv": lines(
      "date,id,shares",
      "2024-01-16,ALP,1000",
      "2024-01-16,TWIN.XPAR,100",
      "2024-01-16,TWIN.XMAD,200",
    ),
  });
  expect(warnings).toContain("1.00% of the fund's value: EUR (Cash), FUT (Futures)");
  expect(warnings).toContain("ALP: the fund has converted the price");
});

test("a listing that the folder has in francs keeps its id, and takes no price in euros", async () => {
  const instruments = lines("id,currency,exchange", "ALP,CHF,XSWX", "TWIN,EUR,XMAD");
  const { market } = await imported({ "fund.csv": FUND }, EURO, { "instruments.csv": instruments });
  expect(market?.["instruments.csv"]).toBe(`${instruments}TWIN.XPAR,EUR,XPAR\n`);
  expect(market?.["prices.csv"]).toBe(
    lines("date,id,close", "2024-01-16,TWIN.XPAR,30", "2024-01-16,TWIN,9.5"),
  );
});

test("flags name an exchange and settle the date", async () => {
  const fund = FUND.replace("SIX Swiss Exchange", "Zurich").replace("Jan 16, 2024", "01/02/2024");
  const { market } = await imported(
    { "fund.csv": fund },
    { ...EURO, venues: new Map([["zurich", "XSWX"]]), dateOrder: "day-first" },
  );
  expect(market?.["instruments.csv"]).toContain("ALP,EUR,XSWX");
  expect(market?.["composition.csv"]).toContain("2024-02-01,ALP,1000");
});

test("another fund's basket needs a file of its own", async () => {
  const existing = { "composition.csv": lines("date,id,shares", "2023-01-16,OTHER,1") };
  expect(await imported({ "fund.csv": FUND }, EURO, existing)).toMatchObject({
    refusal: expect.stringContaining("--composition"),
  });
  const { market } = await imported({ "fund.csv": FUND }, { ...EURO, composition: "europe.csv" }, existing);
  expect(market).toMatchObject({ ...existing, "europe.csv": expect.stringContaining("ALP,1000") });
});

test("an overwritten basket loses the members that left", async () => {
  const existing = { "composition.csv": lines("date,id,shares", "2024-01-16,GONE,1") };
  expect((await imported({ "fund.csv": FUND }, EURO, existing)).refusal).toContain(
    "other shares of 4 members",
  );
  const { market } = await imported({ "fund.csv": FUND }, { ...EURO, conflicts: "overwrite" }, existing);
  expect(market?.["composition.csv"]).toMatch(/^date,id,shares\n2024-01-16,ALP,1000\n(.*TWIN.*\n){2}$/);
});

test.each<[string, string, ImportOptions]>([
  ["pass --currency (fund.csv:9 values EUR cash at par)", FUND, {}],
  ["has prices in EUR", FUND, { currency: "USD" }],
  [
    "make up 80.0% of the fund, so the file looks cut off",
    FUND.slice(0, FUND.indexOf('TWIN,Equity,"1,9')),
    EURO,
  ],
  ["looks cut off; fetch it again", FUND.slice(0, -15), EURO],
  ['pass --venue "Zurich=MIC"', FUND.replace("SIX Swiss Exchange", "Zurich"), EURO],
  ["fund.csv:8: TWIN.XPAR is also at fund.csv:7", FUND.replace("Bolsa De Madrid", "XPAR"), EURO],
  ['"Equty" is not known', FUND.replace("Equity", "Equty"), EURO],
  ["pass --date", FUND.replace(/Fund Holdings.*/, ""), EURO],
  ["pass --day-first or --month-first", FUND.replace("Jan 16, 2024", "01/02/2024"), EURO],
  ["are those of 2024-01-16", FUND, { ...EURO, date: "2024-01-17" }],
  ["fund.csv:7: an equity needs", FUND.replace("100.00,30.00", "-100.00,30.00"), EURO],
  ["that no table of the market folder has", FUND, { ...EURO, composition: "prices" }],
])("it refuses: %s", async (cause, fund, options) => {
  expect(await imported({ "fund.csv": fund }, options)).toMatchObject({
    market: undefined,
    refusal: expect.stringContaining(cause),
  });
});
