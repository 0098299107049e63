import { Readable } from "node:stream";
import { chunks, MINUTE_MS } from "@laspeyres/market";
import { describe, expect, test } from "vitest";
import { Arrivals } from "./arrivals.js";

describe.each([1, 2, 100])("in batches of %d", (size) => {
  test.each([
    ["rows in order arrive at their own times", [0, 1, 9, 10], [0, 1, 9, 10]],
    ["a lone row ahead arrives with the one before it", [0, 9, 1, 2, 3, 4], [0, 0, 1, 2, 3, 4]],
    ["a first row that is ahead arrives with the next", [9, 1, 2, 3], [1, 1, 2, 3]],
    ["one late row contradicts nothing", [0, 2, 1, 3, 4], [0, 2, 1, 3, 4]],
    ["nor does a run of late rows", [5, 6, 1, 2, 3], [5, 6, 1, 2, 3]],
  ])("%s", async (_, minutes, expected) => {
    const batches = chunks(minutes, size).map((part) => ({
      timesMs: Float64Array.from(part, (minute) => minute * MINUTE_MS),
    }));
    const rows = new Arrivals(Readable.from(batches));
    const arrived = [];
    while (rows.hasMore) for (await rows.read(); rows.batch; rows.pass()) arrived.push(rows.arrivedMs);
    expect(arrived.map((arrivedMs) => arrivedMs / MINUTE_MS)).toEqual(expected);
  });
});
