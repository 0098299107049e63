import { expect, test } from "vitest";
import { imported, lines } from "../import.fixture.js";

const EURO_RATES = lines("Date,USD,CYP,DKK,", "2024-01-17,1.125,N/A,7.451,", "2024-01-16,1.25,N/A,7.452,");
const UNPEGGED = lines("Date,USD,JPY", "2024-01-16,1.25,160");

test("the krone's peg shows that rates are per euro", async () => {
  const rows = [
    "2024-01-17,EUR,USD,1.125",
    "2024-01-17,EUR,DKK,7.451",
    "2024-01-16,EUR,USD,1.25",
    "2024-01-16,EUR,DKK,7.452",
  ];
  expect(await imported({ "rates.csv": EURO_RATES })).toEqual({
    market: { "fx.csv": lines("date,base,quote,rate", ...rows) },
    refusal: "",
    warnings: "",
  });
});

test("any other base has to be named", async () => {
  expect((await imported({ "rates.csv": UNPEGGED })).refusal).toContain("pass --fx-base");
  expect((await imported({ "rates.csv": UNPEGGED }, { fxBase: "GBP" })).market?.["fx.csv"]).toContain(
    "2024-01-16,GBP,JPY,160",
  );
});

test.each([
  ["shows that the rates are per EUR", EURO_RATES, "GBP"],
  ["one USD cannot cost 1.25 USD", UNPEGGED, "USD"],
  ["USD 0 is not above zero", lines("Date,USD", "2024-01-16,0"), "EUR"],
  ['there is no column "close"', lines("Date,IBM,AIG", "2024-01-16,160,70"), "EUR"],
])("it refuses: %s", async (cause, rates, fxBase) => {
  expect(await imported({ "rates.csv": rates }, { fxBase })).toMatchObject({
    market: undefined,
    refusal: expect.stringContaining(cause),
  });
});

test("a rate that the folder has the other way round is not given a rival", async () => {
  const { refusal } = await imported(
    { "rates.csv": EURO_RATES },
    {},
    { "fx.csv": lines("date,base,quote,rate", "2024-01-16,USD,EUR,0.9") },
  );
  expect(refusal).toContain("has 1.25 USD per EUR, not 0.9 EUR per USD");
});

test("a column that is no currency is named, and left unread", async () => {
  const { market, warnings } = await imported({
    "rates.csv": lines("Date,USD,JPN,DKK", "2024-01-16,1.25,160,7.452"),
  });
  expect(market?.["fx.csv"]).toBe(
    lines("date,base,quote,rate", "2024-01-16,EUR,USD,1.25", "2024-01-16,EUR,DKK,7.452"),
  );
  expect(warnings).toContain("JPN");
});
