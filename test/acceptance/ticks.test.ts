import { join } from "node:path";
import { expect, test } from "vitest";
import { laspeyres, rows, scratch } from "../command.fixture.js";
import { describeWithData } from "./test-data.fixture.js";

describeWithData("the trades and quotes of 2013-10-08", (data) => {
  test("a replay ticks every second, equals the levels computed apart for each minute, and closes at 985.15", async () => {
    const [market, out] = [join(data, "ticks-2013-10-08"), scratch()];
    const result = await laspeyres([
      "replay",
      join(market, "rulebook.yaml"),
      "--market",
      market,
      "--date",
      "2013-10-08",
      "--out",
      out,
    ]);
    expect(result).toMatchObject({ code: 0 });
    const ticks = rows(out, "intraday.csv");
    expect(ticks).toHaveLength(23_401);
    expect(
      ticks.filter(({ time }) => time.endsWith(":00Z")).map(({ time, level }) => ({ time, level })),
    ).toEqual(rows(market, "expected-each-minute.csv"));
    expect(new Set(ticks.map(({ status }) => status))).toEqual(new Set(["live"]));
    expect(rows(out, "levels.csv").at(-1)).toMatchObject({ date: "2013-10-08", level: "985.15" });
  }, 180_000);
});
