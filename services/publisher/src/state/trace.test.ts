import fc from "fast-check";
import { expect, test } from "vitest";
import { Frame } from "./frame.js";
import { addTick, Trace } from "./trace.js";

const ZONES = ["UTC", "UTC", "UTC", "Asia/Tokyo", "UTC"];
const LAYOUTS = [[0, 1, 2, 3, 4], [0, 1], [1, 2, 2], [3, 4], [4]];

test("series that share a trace have the points that each would have alone", () => {
  const gapMs = fc.constantFrom(-1000, 0, 1000, 1000, 7000, 30_000_000);
  const property = fc.property(fc.array(fc.tuple(fc.nat(4), gapMs), { size: "+1" }), (ticks) => {
    const series = ZONES.map((zone) => ({ zone, trace: Trace.NONE }));
    const alone = ZONES.map(() => new Trace(1));
    const layouts = LAYOUTS.map((numbers) => ({ series: numbers.map((number) => series[number]) }));
    let timeMs = Date.parse("2024-03-12T14:59:50Z");
    for (const [offset, [choice, gap]] of ticks.entries()) {
      const frame = new Frame(0, offset, layouts[choice], { timeMs: (timeMs += gap), levels: [] });
      addTick(frame, offset, 4);
      for (const number of LAYOUTS[choice]) alone[number].add(frame, ZONES[number], offset, 4);
    }
    const seen = ({ points, last, receivedMs, day }) => [
      points.map(({ offset }) => offset),
      last?.offset,
      receivedMs,
      day,
    ];
    expect(series.map(({ trace }) => seen(trace))).toEqual(alone.map(seen));
  });
  fc.assert(property, { numRuns: 200 });
});

test("a frame gives back each level with its own status and freshness", () => {
  const levels = [
    { level: "9.5", status: "live", fresh: "1.0000" },
    { level: "-1234.567", status: "not so live", fresh: undefined },
    { level: "10", status: "live", fresh: "0.5000" },
  ];
  for (const some of [levels, [levels[0], { ...levels[0], level: "100.25" }]]) {
    const frame = new Frame(0, 0, undefined, { timeMs: 7, levels: some });
    expect(some.map((_, position) => frame.at(position))).toEqual(some.map((one) => ({ ...one, timeMs: 7 })));
  }
});
