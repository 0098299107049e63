import { describe, expect, test } from "vitest";
import { imported, lines, NEW_YORK } from "../import.fixture.js";
import type { ImportOptions } from "../options.js";
import { idFromName } from "./id-from-name.js";

const history = (rows: string[], options: ImportOptions = {}) =>
  imported({ "ACME.csv": lines(...rows) }, { ...NEW_YORK, ...options });

test("a clean history gives its closes and its instrument, with no warning", async () => {
  const rows = ["Date,Open,Close,Volume", "2024-01-17,1,10.25,300", "2024-01-16,1,10.5,1.2K"];
  expect(await history(rows, { country: "US" })).toEqual({
    refusal: "",
    warnings: "",
    market: {
      "instruments.csv": lines("id,currency,exchange,country", "ACME,USD,XNYS,US"),
      "prices.csv": lines("date,id,close,volume", "2024-01-16,ACME,10.5,1200", "2024-01-17,ACME,10.25,300"),
    },
  });
});

test.each([
  ["in/HSBA.L.csv", "HSBA.L"],
  ["daily_BRK-B (2).csv.gz", "BRK-B"],
  ["0005.HK.xlsx", "0005.HK"],
  ["BRK_B.csv", undefined],
  ["prices.csv", undefined],
  ["close_20240116.csv", undefined],
])("the name %s gives the id %s", (path, id) => {
  expect(idFromName(path)).toBe(id);
});

test.each([
  ["a column", ["Symbol,Date,Close", "A,2024-01-16,10", "B,2024-01-16,20"]],
  [
    "fields over tickers",
    ["Price,Close,Close,Open,Open", "Ticker,A,B,A,B", "Date,,,,", "2024-01-16,10,20,1,2"],
  ],
  [
    "tickers over fields",
    ["Ticker,A,A,B,B", "Price,Open,Close,Open,Close", "Date,,,,", "2024-01-16,1,10,2,20"],
  ],
  [
    "columns in any order",
    ["Close,Close,Price,Note", "A,B,Ticker,mine", ",,Date,mine", "10,20,2024-01-16,x"],
  ],
])("ids come from %s before the file's name", async (_, rows) => {
  expect((await history(rows)).market?.["prices.csv"]).toBe(
    lines("date,id,close", "2024-01-16,A,10", "2024-01-16,B,20"),
  );
});

describe("dividends and splits", () => {
  const header = "timestamp,close,adjusted_close,dividend_amount,split_coefficient";
  const actions = (...rows: string[]) => lines("ex_date,id,type,amount,new,held", ...rows);

  test("a dividend of 1 on each new share of a 2 for 1 is 2 on each old one", async () => {
    // (49 + 1) × 2 ÷ 100 is 1, so the adjusted close stays.
    const { market, warnings } = await history([header, "2024-01-16,100,49,0,1", "2024-01-17,49,49,1,2"]);
    expect(market?.["actions.csv"]).toBe(
      actions("2024-01-17,ACME,cash_dividend,2,,", "2024-01-17,ACME,split,,2,1"),
    );
    expect(market?.["prices.csv"]).toBe(lines("date,id,close", "2024-01-16,ACME,100", "2024-01-17,ACME,49"));
    expect(warnings).toBe("");
  });

  test("that is called in doubt when the adjusted close follows 49 × 2 + 1", async () => {
    const { warnings } = await history([header, "2024-01-16,100,49.4949,0,1", "2024-01-17,49,49,1,2"]);
    expect(warnings).toContain("taken to be per new share");
  });

  test.each([
    ["0.333333", "300", "1,3"],
    ["7.000007", "14", "7,1"],
    ["1.5", "66", "3,2"],
    ["1.281", "78", "1.281,1"],
  ])("the ratio %s, with a close of %s after 100, is %s", async (split, close, terms) => {
    const { market } = await history([
      "date,close,split",
      "2024-01-16,100,1",
      `2024-01-17,${close},${split}`,
    ]);
    expect(market?.["actions.csv"]).toBe(lines("ex_date,id,type,new,held", `2024-01-17,ACME,split,${terms}`));
  });

  test("a small split is known by the adjusted close, although the close rises", async () => {
    const { market } = await history([header, "2024-01-16,105,100,0,1", "2024-01-17,106,106,0,1.05"]);
    expect(market?.["actions.csv"]).toContain("split,21,20");
  });

  test.each([
    [
      "Date,Close,Adj Close,Dividends,Stock Splits",
      "2024-01-16,50,50,0,0",
      "2024-01-17,51,51,0,4",
      "already adjusted for it",
    ],
    [
      "Date,Close,Dividends,Stock Splits",
      "2024-01-16,50,0,0",
      "2024-01-17,51,0.5,0",
      "already include its 1 dividend",
    ],
    ["Date,Close,Dividends,Stock Splits", "2024-01-16,50,0,0", "2024-01-17,51,0,1.05", "cannot be checked"],
  ])("what the closes already include is left out: %s, %s, %s", async (heading, first, second, warning) => {
    const { market, warnings } = await history([heading, first, second]);
    expect(Object.keys(market ?? {})).toEqual(["instruments.csv", "prices.csv"]);
    expect(warnings).toContain(warning);
  });
});

test.each<[string, string[], ImportOptions?]>([
  ["closes look adjusted", ["Date,Close", "2024-01-16,29.9043", "2024-01-17,29.8357", "2024-01-18,29.8557"]],
  ["Nasdaq adjusts earlier closes for splits", ["Date,Close/Last", "01/16/2024,$29.90"]],
  [
    "(1 day, the first 2024-01-17): the adjusted close shows",
    ["Date,Close,Adj Close", "2024-01-16,50,49", "2024-01-17,50,50"],
  ],
  [
    "ACME.csv:3: the close of ACME jumps about a hundredfold",
    ["Date,Close", "2024-01-16,609.6", "2024-01-17,5.854"],
  ],
  ["the first 2024-01-15): closes fall on days when XNYS was shut", ["Date,Close", "2024-01-15,10"]],
  ["ACME.csv:3: the row has no close", ["Date,Close", "2024-01-16,10", "2024-01-17,null"]],
  ["most prices on XLON are in GBX", ["Date,Close", "2024-01-16,495"], { exchange: "XLON", currency: "GBP" }],
  ["there is no calendar for NYSE", ["Date,Close", "2024-01-16,10"], { exchange: "NYSE" }],
])("it warns: %s", async (warning, rows, options) => {
  expect(await history(rows, options)).toMatchObject({
    refusal: "",
    warnings: expect.stringContaining(warning),
  });
});

test("single-precision noise and sixteenths do not pass for an adjustment", async () => {
  const closes = ["117.580002", "117.709999", "117.629997", "80.0625", "80.1875", "80.3125"];
  const rows = closes.map((close, index) => `2024-01-${[16, 17, 18, 19, 22, 23][index]},${close}`);
  expect(await history(["Date,Close", ...rows])).toMatchObject({ refusal: "", warnings: "" });
});

test("the row in which a download stops is left out, with a warning", async () => {
  const { market, warnings } = await imported(
    { "A.csv": "Date,Close,Volume\n2024-01-16,101.5,7\n2024-01-17,10" },
    NEW_YORK,
  );
  expect(market?.["prices.csv"]).toBe(lines("date,id,close,volume", "2024-01-16,A,101.5,7"));
  expect(warnings).toContain("A.csv:3: the file is cut off");
});

const MONTHLY = ["Date,Close,Volume", "2024-01-01,1,9", "2024-02-01,2,9", "2024-03-01,3,9"];
const WEEKLY = ["Date,Close", "2024-03-11,1", "2024-03-18,2", "2024-03-25,3"];

test.each([
  // 2024-03-29 was Good Friday.
  [MONTHLY, ["2024-01-31", "2024-02-29", "2024-03-28"]],
  [WEEKLY, ["2024-03-15", "2024-03-22", "2024-03-28"]],
])("bars move to the last trading day, without their volumes: %j", async (rows, dates) => {
  const { market } = await history(rows, { bars: "period-end" });
  expect(market?.["prices.csv"]).toBe(
    lines("date,id,close", ...dates.map((date, index) => `${date},ACME,${index + 1}`)),
  );
});

test.each<[string, string[], ImportOptions?]>([
  ["pass --currency", ["Date,Close", "2024-01-16,10"], { currency: undefined }],
  ["pass --exchange", ["Date,Close", "2024-01-16,10"], { exchange: undefined }],
  ["pass --date", ["Symbol,Price", "A,10"]],
  ["pass --day-first or --month-first", ["Date,Close", "1/2/2024,10"]],
  ["pass --bars period-end", MONTHLY],
  ["one row a week", WEEKLY],
  [
    "of a January; pass --day-first",
    ["Date,Close", "1/11/2023,1", "1/12/2023,2", "1/1/2024,3"],
    { dateOrder: "month-first" },
  ],
  ["cannot share one id", ["Symbol,Date,Close", "A,2024-01-16,10", "B,2024-01-17,20"], { id: "C" }],
  ["in EUR; leave out --currency", ["Date,Close,Currency", "2024-01-16,10,EUR"]],
  ["must be in GBX", ["Date,Close", "2024-01-16,£4.95"], { currency: "GBX" }],
  ["supply the unadjusted", ["Date,Adj Close", "2024-01-16,10"]],
  ["close 0 is not above zero", ["Date,Close", "2024-01-16,0"]],
  [
    "has close 11, not 10 as at ACME.csv:2",
    ["Date,Close", "2024-01-16,10", "2024-01-16,11"],
    { conflicts: "overwrite" },
  ],
  ["looks upside down", ["date,close,split", "2024-01-16,100,1", "2024-01-17,25,0.25"]],
  ["not below the previous close", ["date,close,dividend", "2024-01-16,5,0", "2024-01-17,5,18"]],
  ["there is no close below the header", ["Date,Close"]],
])("it refuses, and writes nothing: %s", async (cause, rows, options) => {
  expect(await history(rows, options)).toMatchObject({
    market: undefined,
    refusal: expect.stringContaining(cause),
  });
});
