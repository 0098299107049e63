import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Files, folderWith, marketWith, problemsOf } from "../folder.fixture.js";
import { writeOutput } from "../output/write-output.js";
import { readMarket } from "./read-market.js";
import { writeMarket } from "./write-market.js";

const INSTRUMENTS = "id,currency,exchange,type\nA,USD,XNYS,\nB,ILS,XTAE,bond\n";
const PLAIN = {
  id: "B",
  coupon: "5%",
  frequency: "2",
  issue: "2020-03-15",
  maturity: "2030-03-15",
  day_count: "30/360",
  quote: "clean",
};

function bonds(changes: Record<string, string> = {}): string {
  const row = { ...PLAIN, ...changes };
  return `${Object.keys(row).join(",")}\n${Object.values(row).join(",")}\n`;
}

function read(files: Files, warn?: (message: string) => void) {
  return readMarket(marketWith({ "instruments.csv": INSTRUMENTS, "bonds.csv": bonds(), ...files }), { warn });
}

async function termsOf(content: string) {
  return (await read({ "bonds.csv": content })).instruments.get("B")?.bond;
}

test("terms and instalments are written as they were read", async () => {
  const files = {
    "bonds.csv":
      "id,coupon,frequency,issue,maturity,day_count,quote,first_coupon,end_of_month,equal_coupons,ex_coupon_days,ex_coupon_unit,settlement_days\n" +
      "B,12.5%,2,2020-05-15,2030-06-30,ACT/365,dirty,2020-12-31,true,false,6,business,1\n",
    "sinking.csv": "id,date,fraction\nB,2028-12-31,0.25\nB,2029-12-31,0.5\n",
  };
  const [market, out] = [await read(files), folderWith()];
  await writeOutput(out, (output) => writeMarket(output, market));
  for (const [name, content] of Object.entries(files))
    expect(readFileSync(join(out, name), "utf8")).toBe(content);
});

test("what is left out means same-day settlement and no ex-coupon days", async () => {
  expect(await termsOf(bonds())).toMatchObject({ settlementDays: 0, exCouponDays: 0, sinking: [] });
});

test("a German spreadsheet's terms are normalised", async () => {
  const terms = await termsOf(
    "ISIN;Coupon (%);Frequency;Issue Date;Maturity Date;Day Count;Quote;EOM\nB;4,25;Semi-Annual;30.06.2020;30.06.2030;Actual/Actual (ICMA);Clean;ja\n",
  );
  expect(terms?.couponRate.toString()).toBe("0.0425");
  expect(terms).toMatchObject({ frequency: 2, dayCount: "ACT/ACT ICMA", quote: "clean", endOfMonth: true });
});

test.each([
  ["0.05", "0.05"],
  ["0.0999", "0.0999"],
  ["0.125%", "0.00125"],
  ["12.5%", "0.125"],
])("the coupon %s is the rate %s", async (coupon, rate) => {
  expect((await termsOf(bonds({ coupon })))?.couponRate.toString()).toBe(rate);
});

test.each<[Record<string, string>, RegExp]>([
  [{ coupon: "5" }, /coupon "5" is not between 0 and 1/],
  [{ coupon: "1" }, /coupon rate 1 is not a fraction/],
  [{ coupon: "0.1" }, /could be 0.1% or 10%/],
  [{ quote: "" }, /quote is missing/],
  [{ day_count: "ACT/ACT" }, /names no single day count/],
  [{ frequency: "5" }, /give the coupons in a year/],
  [{ frequency: "0" }, /means no coupons/],
  [{ maturity: "2030-06-30" }, /set end_of_month/],
  [{ maturity: "2019-03-15" }, /is not after the issue date/],
  [{ ex_coupon_days: "7" }, /calendar or business days/],
  [{ settlement_days: "1.5" }, /not a whole number/],
  [{ id: "A" }, /"A" has the type common/],
  [{ id: "b" }, /"b" is not among the instruments/],
])("%o is refused", async (changes, message) => {
  const problems = await problemsOf(read({ "bonds.csv": bonds(changes) }));
  expect(problems).toEqual([expect.stringMatching(message)]);
  expect(problems[0]).toMatch(/^bonds.csv:2: /);
});

test("a bond needs its exchange's calendar", async () => {
  const instruments = { "instruments.csv": INSTRUMENTS.replace("XTAE", "XABC") };
  expect(await problemsOf(read(instruments))).toEqual([
    expect.stringMatching(/^bonds.csv:2: there is no calendar for XABC/),
  ]);
  expect(await problemsOf(read({ ...instruments, "calendars.csv": "exchange,like\nXABC,XTAE\n" }))).toEqual(
    [],
  );
});

test("a bond's row may be repeated, but not contradicted", async () => {
  const twice = (coupon: string) => read({ "bonds.csv": bonds() + bonds({ coupon }).replace(/.*\n/, "") });
  expect(await problemsOf(twice("0.05"))).toEqual([]);
  expect(await problemsOf(twice("6%"))).toEqual([expect.stringMatching(/:3: "B" has other terms on line 2/)]);
});

test.each([
  ["B,2028-03-16,0.5\nB,2029-03-15,0.1", /^sinking.csv:2: .* is not on a coupon date/],
  ["B,2028-03-15,25", /^sinking.csv:2: fraction "25" is not between 0 and 1/],
  ["B,2028-03-15,0.5\nB,2029-03-15,0.5", /^sinking.csv:3: .* leaves nothing for 2030-03-15/],
  ["B,2028-03-15,0.5\nB,2030-03-15,0.4", /^sinking.csv:3: .* add up to 0.9/],
  ["B,2028-03-15,0.5\nB,2028-03-15,0.4", /^sinking.csv:3: .* 0.4 here but 0.5 on line 2/],
  ["A,2028-03-15,0.5", /^sinking.csv:2: id "A" has no terms/],
])("the instalments %j are refused", async (rows, message) => {
  expect(await problemsOf(read({ "sinking.csv": `id,date,fraction\n${rows}\n` }))).toEqual([
    expect.stringMatching(message),
  ]);
});

test.each([
  [bonds({ frequency: "6" }), /for one every 6 months, write 2/],
  [bonds().replace(/\n.*/, ""), /there are no terms for "B"/],
])("what may be a slip is warned of: %#", async (content, message) => {
  const warnings: string[] = [];
  await read({ "bonds.csv": content }, (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringMatching(message)]);
});
