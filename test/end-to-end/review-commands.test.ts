import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { REVIEWED_MARKET } from "./reviewed-market.fixture.js";
import { SMALL_MARKET } from "./small-market.fixture.js";

async function run(command, changes = {}, ...flags) {
  const market = scratch({ ...REVIEWED_MARKET, ...changes });
  const out = join(market, "out");
  const outputs = command === "validate" ? [] : ["--out", out];
  const paths = flags.map((flag) => (flag.endsWith(".csv") ? join(market, flag) : flag));
  return {
    out,
    ...(await laspeyres([command, join(market, "index.yaml"), "--market", market, ...outputs, ...paths])),
  };
}

const rules = (from, to) => ({ "index.yaml": REVIEWED_MARKET["index.yaml"].replace(from, to) });
/** Only A is left on the selection date, and one name cannot hold 100% under a cap of 60%. */
const IMPOSSIBLE = {
  "index.yaml": REVIEWED_MARKET["index.yaml"]
    .replace("by: equal", "by: equal, limits: [{ cap: single name, max: 60% }]")
    .replace("  select:", "  universe: [{ screen: size, require: shares >= 500 }]\n  select:"),
  "attributes.csv": `${REVIEWED_MARKET["attributes.csv"]}2024-03-08,B,1\n2024-03-08,C,1\n`,
};

test("review writes the weights, and a decision for every instrument", async () => {
  const { code, stdout, out } = await run("review", {}, "--month", "2024-03");
  expect([code, stdout]).toEqual([0, ""]);
  // Half of 1000 × 1,000,000, at 100 and at 200.
  expect(rows(out, "weights.csv").map((row) => Object.entries(row).slice(0, 3))).toEqual([
    [
      ["id", "A"],
      ["weight", "0.5000000000000000"],
      ["index_shares", "5000000"],
    ],
    [
      ["id", "C"],
      ["weight", "0.5000000000000000"],
      ["index_shares", "2500000"],
    ],
  ]);
  expect(rows(out, "decisions.csv")).toEqual([
    { id: "A", outcome: "in", reason: expect.stringContaining("market_cap = 300000") },
    { id: "B", outcome: "out", reason: expect.stringMatching(/two largest: rank 3 .*100000/) },
    { id: "C", outcome: "in", reason: expect.stringContaining("market_cap = 200000") },
  ]);
});

test("--current gives today's members their buffer", async () => {
  const changes = {
    ...rules("count: 2,", "count: 2, buffer: { enter: 1, stay: 3 },"),
    "now.csv": "id\nA\nB\n",
  };
  const { out } = await run("review", changes, "--month", "2024-03", "--current", "now.csv");
  expect(rows(out, "weights.csv").map(({ id }) => id)).toEqual(["A", "B"]);
});

test.each([
  [{}, "2024-04", /no review in 2024-04/],
  [{}, "March", /YYYY-MM/],
  [IMPOSSIBLE, "2024-03", /review of 2024-03: .*60%/],
])("a review that cannot be made gets exit 2 and no output: %#", async (changes, month, message) => {
  const { code, stderr, out } = await run("review", changes, "--month", month);
  expect(stderr).toMatch(message);
  expect([code, existsSync(out)]).toEqual([2, false]);
});

test("schedule prints a shipped rulebook's dates, moved off holidays", async () => {
  // The third Friday of June 2026 is Juneteenth.
  expect(await laspeyres(["schedule", "MVDAPP", "--year", "2026"])).toMatchObject({
    code: 0,
    stdout: `month,selection,weighting,implementation
2026-03,2026-02-27,2026-03-11,2026-03-20
2026-06,2026-05-29,2026-06-10,2026-06-18
2026-09,2026-08-31,2026-09-09,2026-09-18
2026-12,2026-11-30,2026-12-09,2026-12-18
`,
  });
});

test("a backtest and a replay take a review's basket, and list what it chose", async () => {
  const backtest = await run("backtest");
  // 1100 × (120 + 232 ÷ 2) ÷ (120 + 200 ÷ 2)
  const levels = ["1000.00", "1000.00", "1000.00", "1100.00", "1180.00"];
  expect(rows(backtest.out, "levels.csv").map(({ level }) => level)).toEqual(levels);
  expect(
    rows(backtest.out, "reviews.csv").map((row) => `${row.review} ${row.implementation} ${row.id}`),
  ).toEqual([
    "first-basket 2024-03-06 A",
    "first-basket 2024-03-06 B",
    "review 2024-03-11 A",
    "review 2024-03-11 C",
  ]);
  const replay = await run("replay", rules("1s", "30m"), "--date", "2024-03-12");
  expect(rows(replay.out, "levels.csv")).toEqual(rows(backtest.out, "levels.csv"));
  expect(
    rows(replay.out, "intraday.csv")
      .slice(-2)
      .map(({ level }) => level),
  ).toEqual(["1100.00", "1180.00"]);
});

test.each([
  ["backtest", {}, []],
  [
    "replay",
    { "quotes.csv": "time,id,kind,price\n2024-03-08T10:00:00-05:00,A,trade,100\n" },
    ["--date", "2024-03-08"],
  ],
])("a refused review reaches the terminal and warnings.csv of a %s", async (command, quotes, flags) => {
  const { code, stderr, out } = await run(command, { ...IMPOSSIBLE, ...quotes }, ...flags);
  expect(code).toBe(0);
  expect(stderr).toMatch(/warning: BIG, review of 2024-03: .*the old basket stays/);
  expect(rows(out, "warnings.csv").filter(({ kind }) => kind === "review-refused")).toMatchObject([
    { date: "2024-03-08", subject: "BIG" },
  ]);
});

test.each([
  [rules("market_cap", "market_kap"), [/index\.yaml:12: .*"market_cap"/]],
  [
    { ...rules("calendar", "calender"), "prices.csv": "date,id,close\n2024-03-06,A,x\n" },
    [/index\.yaml:4: /, /prices\.csv:2: /],
  ],
  [rules("market_cap", "free_float_cap"), [/index\.yaml:12: no instrument has the attribute free_float/]],
  [IMPOSSIBLE, [/index\.yaml:9: BIG, review of 2024-03: .*60%/]],
  [
    { ...SMALL_MARKET, "actions.csv": "ex_date,id,type,amount\n2024-03-12,A,cash_dividend,100\n" },
    [/actions\.csv:2.*not below the price/],
  ],
])("validate lists each problem with its file and line: %#", async (changes, messages) => {
  const { code, stderr } = await run("validate", changes);
  for (const message of messages) expect(stderr).toMatch(message);
  expect(code).toBe(2);
});

test("validate passes the shipped rulebooks with no market", async () => {
  expect(await laspeyres(["validate", "BANSPI", "BCSEEI", "MVDAPP", "BLOCK"])).toMatchObject({
    code: 0,
    stderr: "",
  });
});

test("what init writes can be validated, reviewed and backtested at once", async () => {
  const folder = join(scratch(), "new");
  expect(await laspeyres(["init", folder])).toMatchObject({ code: 0 });
  const rulebook = join(folder, "rulebook.yaml");
  const [, schema] = /\$schema=(\S+)/.exec(readFileSync(rulebook, "utf8"));
  expect(JSON.parse(readFileSync(join(folder, schema), "utf8")).properties).toHaveProperty("review");
  for (const [command, ...flags] of [
    ["validate"],
    ["review", "--month", "2025-12", "--out", scratch()],
    ["backtest", "--out", scratch()],
  ]) {
    const { code, stderr } = await laspeyres([command, rulebook, "--market", folder, ...flags]);
    expect([code, /warning:/.test(stderr)], stderr).toEqual([0, false]);
  }
});

test("init overwrites nothing, and then writes nothing", async () => {
  const folder = scratch({ "prices.csv": "mine" });
  expect(await laspeyres(["init", folder])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("prices.csv: already exists"),
  });
  expect([readdirSync(folder), readFileSync(join(folder, "prices.csv"), "utf8")]).toEqual([
    ["prices.csv"],
    "mine",
  ]);
});

test("the shipped rulebooks run on what simulate writes", async () => {
  const [market, out] = [scratch(), scratch()];
  await laspeyres(["simulate", market, "--from", "2025-11-26", "--to", "2025-12-06"]);
  const ids = ["BANSPI", "BCSEEI", "MVDAPP", "BLOCK", "TOP50", "DIVIDEND"];
  expect(
    await laspeyres(["backtest", ...ids, "--market", market, "--out", out, "--from", "2025-11-26"]),
  ).toMatchObject({ code: 0 });
  expect([...new Set(rows(out, "reviews.csv").map(({ index }) => index))]).toEqual(ids);
});
