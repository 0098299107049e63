import { Readable } from "node:stream";
import { chunks, MINUTE_MS } from "@laspeyres/market";
import { describe, expect, test } from "vitest";
import { arrivals } from "./arrivals.js";

describe.each([1, 2, 100])("in batches of %d", (size) => {
  test.each([
    ["rows in order arrive at their own times", [0, 1, 9, 10], [0, 1, 9, 10]],
    ["a lone row ahead arrives with the one before it", [0, 9, 1, 2, 3, 4], [0, 0, 1, 2, 3, 4]],
    ["a first row that is ahead arrives with the next", [9, 1, 2, 3], [1, 1, 2, 3]],
    ["one late row contradicts nothing", [0, 2, 1, 3, 4], [0, 2, 1, 3, 4]],
    ["nor does a run of late rows", [5, 6, 1, 2, 3], [5, 6, 1, 2, 3]],
  ])("%s", async (_, minutes, expected) => {
    const rows = minutes.map((minute) => ({ timeMs: minute * MINUTE_MS }));
    const arrived = [];
    for await (const batch of arrivals(Readable.from(chunks(rows, size)))) arrived.push(...batch.timesMs);
    expect(arrived.map((arrivedMs) => arrivedMs / MINUTE_MS)).toEqual(expected);
  });
});
