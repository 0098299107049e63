import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";

const FILES = {
  "ACME.csv": "date,close,dividend,split\n2024-01-16,100,0,1\n2024-01-17,53.9,1,2\n",
  "composition.csv": "date,id,shares\n2024-01-16,ACME,10\n",
  "index.yaml":
    "id: I\nname: One stock\nconvention: plain\ncalendar: XLON\nbase: { date: 2024-01-16, level: 100 }\n" +
    "series: [{ id: I, return: gross, currency: GBP }]\ncomposition: composition.csv\n",
};

function importing(flags) {
  const folder = scratch(FILES);
  const market = join(folder, "market");
  return {
    folder,
    market,
    ended: laspeyres(["import", join(folder, "ACME.csv"), "--market", market, ...flags]),
  };
}

test("an imported history can be backtested", async () => {
  const { folder, market, ended } = importing(["--currency", "GBp", "--exchange", "xlon", "--country", "gb"]);
  expect(await ended).toMatchObject({ code: 0, stdout: "" });
  expect(rows(market, "instruments.csv")).toEqual([
    { id: "ACME", currency: "GBX", exchange: "XLON", country: "GB" },
  ]);
  await laspeyres(["backtest", join(folder, "index.yaml"), "--market", market, "--out", join(folder, "out")]);
  // The close of 100 is adjusted to (100 − 2) ÷ 2 = 49, and 53.9 is a tenth more.
  expect(rows(folder, "out", "levels.csv").map(({ level }) => level)).toEqual(["100.00", "110.00"]);
});

test.each([
  [["--currency", "UDS"], '--currency: "UDS" is not a currency'],
  [["--exchange", "Nasdaq"], "is not a market identifier code"],
  [["--venue", "Zurich"], "as NAME=MIC"],
])("%j is refused, and nothing is written", async (flags, cause) => {
  const { market, ended } = importing(flags);
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(market)).toBe(false);
});
