import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWithData } from "../acceptance/test-data.fixture.js";
import { laspeyres, rows, scratch, start } from "../command.fixture.js";
import { describeWithKafka, serverEnvironment } from "./servers.fixture.js";

async function expectSameFiles(rulebooks, market, date) {
  const [memory, kafka] = [scratch(), scratch()];
  const replay = [
    "replay",
    ...rulebooks.map((name) => join(market, name)),
    "--market",
    market,
    "--date",
    date,
  ];
  expect(await laspeyres([...replay, "--out", memory])).toMatchObject({ code: 0 });
  expect(await laspeyres([...replay, "--out", kafka, "--kafka"], serverEnvironment)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Using Kafka at"),
  });
  expect(readdirSync(kafka)).toEqual(readdirSync(memory));
  for (const name of readdirSync(memory))
    expect(readFileSync(join(kafka, name)).equals(readFileSync(join(memory, name))), name).toBe(true);
  return rows(kafka, "intraday.csv");
}

describeWithKafka("commands with --kafka", () => {
  test("a replay of three simulated indices gives the memory log's files, byte for byte", async () => {
    const market = scratch();
    await laspeyres(["simulate", market, "--from", "2025-12-01", "--companies", "2"]);
    const ticks = await expectSameFiles(
      ["SIMWORLD.yaml", "SIMEUROPE.yaml", "SIMUS.yaml"],
      market,
      "2025-12-17",
    );
    // Four ticks a minute, and one more at the end: 21.5 hours of 3 series, 8.5 of 2 and 6.5 of 2.
    expect(ticks).toHaveLength(3 * 5161 + 2 * 2041 + 2 * 1561);
  }, 300_000);

  describeWithData("on the trades and quotes of 2013-10-08", (data) => {
    test("a replay gives the memory log's files, byte for byte", async () => {
      expect(
        await expectSameFiles(["rulebook.yaml"], join(data, "ticks-2013-10-08"), "2013-10-08"),
      ).toHaveLength(23_401);
    }, 300_000);
  });

  test("the demo ticks, and stops when told", async () => {
    const demo = start(["demo", "--kafka", "--port", "0"], serverEnvironment);
    const series = await (await fetch(`${await demo.address()}/v1/series`)).json();
    expect(series.map(({ status }) => status)).toContain("live");
    demo.child.kill("SIGINT");
    expect(await demo.ended).toMatchObject({ code: 0 });
  }, 120_000);
});
