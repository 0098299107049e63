import { expect, test } from "vitest";
import { parseCurrency } from "./currency.js";
import { Decimal } from "./decimal.js";
import { FixHistory, fixWindow } from "./fixes.js";
import { instant } from "./zones.js";

function history(...rows) {
  const fixes = new FixHistory();
  for (const [date, base, quote, rate] of rows.map((row) => row.split(" ")))
    fixes.set({ date, base, quote, rate: new Decimal(rate) });
  return fixes;
}

const rates = history(
  "2024-01-02 EUR USD 1.25",
  "2024-01-02 USD JPY 160",
  "2024-01-02 GBP USD 1.5",
  "2024-01-02 EUR CHF 0.9",
).on("2024-01-02");

test.each([
  ["EUR", "USD", "1.25"],
  ["USD", "EUR", "0.8"], // 1 ÷ 1.25
  ["EUR", "JPY", "200"], // 1.25 × 160
  ["JPY", "CHF", "0.0045"], // 0.9 ÷ 200
  ["GBX", "EUR", "0.012"], // 1.5 ÷ 1.25 ÷ 100
  ["GBP", "GBX", "100"],
  ["ZAC", "ZAR", "0.01"],
])("one %s costs the right amount of %s", (from, to, rate) => {
  expect(rates.convert(from, to).rate.toString()).toBe(rate);
});

test("a rate is rounded between major units, before pence scale it", () => {
  // 1 ÷ 1.5 = 0.666666666667 at 12 decimals.
  expect(rates.convert("USD", "GBX", 12).rate.toString()).toBe("66.6666666667");
});

test("a currency with no route has no rate", () => expect(rates.convert("USD", "KRW")).toBeUndefined());

test("a missing fix is the last one known, and a later one is never seen", () => {
  const fixes = history("2024-01-05 EUR USD 1.3", "2024-01-02 EUR USD 1.1");
  expect(fixes.on("2024-01-04").convert("EUR", "USD")).toEqual({
    rate: new Decimal("1.1"),
    asOf: "2024-01-02",
  });
  expect(fixes.on("2024-01-01").convert("EUR", "USD")).toBeUndefined();
});

test("today's cross wins over a direct rate that is no longer supplied, and loses to today's", () => {
  const fixes = history("2024-01-02 EUR JPY 150", "2024-01-03 EUR USD 1.25", "2024-01-03 USD JPY 160");
  expect(fixes.on("2024-01-03").convert("EUR", "JPY").rate.toString()).toBe("200");
  fixes.set({ date: "2024-01-03", base: "JPY", quote: "EUR", rate: new Decimal("0.004") });
  expect(fixes.on("2024-01-03").convert("EUR", "JPY").rate.toString()).toBe("250");
});

test("GBp is pence, and any other spelling of GBP is pounds", () => {
  expect(["GBp", "gbx", "GBP", "gbp", "POUND"].map(parseCurrency)).toEqual([
    "GBX",
    "GBX",
    "GBP",
    "GBP",
    undefined,
  ]);
});

test.each([
  ["2026-03-06", "11:02:30"],
  ["2026-03-09", "12:02:30"],
  ["2026-03-27", "12:02:30"],
  ["2026-03-30", "11:02:30"],
])("on %s the fix ends at %s in New York", (date, time) =>
  expect(fixWindow(date).endMs).toBe(instant(date, time, "America/New_York")),
);
