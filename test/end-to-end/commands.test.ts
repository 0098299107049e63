import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch, start } from "../command.fixture.js";
import { DAY, SMALL_MARKET } from "./small-market.fixture.js";

async function run(command, changes = {}, ...flags) {
  const market = scratch({ ...SMALL_MARKET, ...changes });
  const out = join(market, "out");
  const date = command === "replay" && !flags.includes("--date") ? ["--date", DAY] : [];
  return {
    out,
    ...(await laspeyres([
      command,
      join(market, "index.yaml"),
      "--market",
      market,
      "--out",
      out,
      ...date,
      ...flags,
    ])),
  };
}

const edit = (name, from, to) => ({ [name]: SMALL_MARKET[name].replace(from, to) });

test("a backtest writes levels and the journal", async () => {
  const { code, stdout, out } = await run("backtest");
  expect([code, stdout]).toEqual([0, ""]);
  // (20 × 52 + 10 × 104) ÷ 2
  expect(readFileSync(join(out, "levels.csv"), "utf8")).toBe(
    "date,series,level,divisor\n2024-03-11,TWO,1000.00,2\n2024-03-12,TWO,1040.00,2\n",
  );
  expect(rows(out, "journal.csv")).toEqual([
    {
      date: DAY,
      series: "TWO",
      id: "A",
      event: "split",
      market_value_change: "0",
      divisor_before: "2",
      divisor_after: "2",
      gain: "0",
    },
  ]);
});

test("--from replaces the base date, and --to ends the history", async () => {
  const levels = async (...flags) =>
    rows((await run("backtest", {}, ...flags)).out, "levels.csv").map(
      ({ date, level }) => `${date} ${level}`,
    );
  expect(await levels("--from", DAY)).toEqual([`${DAY} 1000.00`]);
  expect(await levels("--to", "2024-03-11")).toEqual(["2024-03-11 1000.00"]);
});

test("a replay ticks from the quotes, lists rejects as text, and closes on the feed's close or else the folder's", async () => {
  const { code, out } = await run("replay");
  expect(code).toBe(0);
  const ticks = rows(out, "intraday.csv");
  expect(ticks).toHaveLength(14);
  expect(ticks.slice(0, 3).map(({ time, level }) => `${time} ${level}`)).toEqual([
    `${DAY}T13:30:00Z 1000.00`,
    `${DAY}T14:00:00Z 1010.00`,
    `${DAY}T14:30:00Z 1060.00`,
  ]);
  expect(rows(out, "rejected.csv").map(({ id, reason }) => `${id} ${reason}`)).toEqual([
    "'=HYPERLINK(1) unknown-instrument",
    "B crossed",
  ]);
  // (20 × 53 + 10 × 104) ÷ 2
  expect(rows(out, "levels.csv").at(-1)).toEqual({
    date: DAY,
    series: "TWO",
    level: "1050.00",
    divisor: "2",
  });
  expect(rows(out, "journal.csv")).toMatchObject([{ date: DAY, event: "split" }]);
});

const IN_2027 = { "prices.csv": `${SMALL_MARKET["prices.csv"]}2027-01-05,A,52\n` };

test.each([
  [
    "backtest",
    edit("index.yaml", "calendar", "calender"),
    [],
    /index\.yaml:4: calender is not a known key; did you mean "calendar"/,
  ],
  ["backtest", edit("index.yaml", "level: 1000", "level: -1"), [], /index\.yaml:5: base\.level "-1"/],
  ["backtest", edit("index.yaml", "XNYS", "XXXX"), [], /index\.yaml:4: there is no calendar for XXXX/],
  ["backtest", edit("prices.csv", "52", "fifty"), [], /prices\.csv:4: .*fifty/],
  ["backtest", edit("composition.csv", ",B,", ",Z,"), [], /composition\.csv:3: .*Z/],
  [
    "backtest",
    { "actions.csv": "ex_date,id,type,amount\n2024-03-12,A,cash_dividend,100\n" },
    [],
    /actions\.csv:2.*not below the price/,
  ],
  [
    "backtest",
    { ...edit("index.yaml", "XNYS", "XSES"), ...IN_2027 },
    [],
    /TWO: .*XSES ends on 2026-12-31.*calendars\.csv/,
  ],
  ["backtest", {}, ["--to", "tomorrow"], /YYYY-MM-DD/],
  ["replay", edit("quotes.csv", "16:00:30-04:00", "16:00:30"), [], /quotes\.csv:7: /],
  ["replay", {}, ["--date", "2024-03-16"], /2024-03-16 is no calculation day of TWO/],
  ["replay", {}, ["--date", "2024-03-14"], /no quote for 2024-03-14/],
])(
  "bad input to %s gets its place and cause, exit 2 and no output: %#",
  async (command, changes, flags, message) => {
    const { code, stderr, out } = await run(command, changes, ...flags);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([code, existsSync(out)]).toEqual([2, false]);
  },
);

test("a calendar that has run out stops no index that does not need it", async () => {
  const { code, out } = await run("backtest", IN_2027);
  expect([code, rows(out, "levels.csv").at(-1).date]).toEqual([0, "2027-01-05"]);
});

test("run names the nearest service, and says where Kafka is to be named", async () => {
  const unset = { LASPEYRES_BROKERS: "", LASPEYRES_REGISTRY: "" };
  expect(await laspeyres(["run", "publsher"], unset)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('did you mean "publisher"'),
  });
  expect(await laspeyres(["run", "all"], unset)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("LASPEYRES_BROKERS"),
  });
});

test("the demo shows levels that move, serves them, and ends after its duration", async () => {
  const demo = start(["demo", "--port", "0", "--duration", "4s"]);
  const series = await (await fetch(`${await demo.address()}/v1/series`)).json();
  expect([...new Set(series.map(({ index }) => index))]).toEqual([
    "BANSPI",
    "BCSEEI",
    "BLOCK",
    "CORPBOND",
    "MVDAPP",
  ]);
  const proForma = await fetch(`${await demo.address()}/v1/series/MVDAPPTR/pro-forma`);
  expect(proForma.headers.get("laspeyres-simulated")).toBe("true");
  // March's third Friday.
  expect((await proForma.json()).baskets).toMatchObject([{ kind: "review", implementation: "2026-03-20" }]);
  for (const one of series)
    expect(one).toMatchObject({
      level: expect.stringMatching(/^\d+\.\d\d$/),
      status: "live",
      simulated: true,
    });
  const servedAtMs = Date.now();
  const { code, stdout, stderr } = await demo.ended;
  expect(Date.now() - servedAtMs).toBeLessThan(8000);
  expect([code, stderr.replace(/^.*: \d+%\n/gm, "")]).toEqual([0, ""]);
  expect(stdout).toMatch(/BANSPI +simulated/);
  expect(new Set(stdout.match(/ \d+\.\d\d /g)).size).toBeGreaterThan(series.length);
});
