import { expect, test } from "vitest";
import { Decimal, median, parseDecimal, round } from "./decimal.js";

test.each([
  ["1000.005", "1000.01"],
  ["1000.00499", "1000"],
  ["-0.125", "-0.13"],
  ["0.135", "0.14"],
])("%s rounds half away from zero to %s", (value, rounded) =>
  expect(round(new Decimal(value), 2).toString()).toBe(rounded),
);

test("a tie that is reached through a recurring division is still a tie", () => {
  expect(round(new Decimal(1000).div(3).times("3.000015"), 2).toString()).toBe("1000.01");
});

test.each(["NaN", "Infinity", "0x10", "", "1,5", "1e999"])("%j is no decimal", (text) => {
  expect(parseDecimal(text)).toBeUndefined();
});

test("the median of an even count lies between the middle two", () => {
  expect(median([9, 1, 2, 4].map((value) => new Decimal(value))).toString()).toBe("3");
  expect(median([])).toBeUndefined();
});
