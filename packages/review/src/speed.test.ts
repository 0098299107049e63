import { expect, test } from "vitest";
import { shipped } from "./market.fixture.js";
import { randomMarket } from "./random-market.fixture.js";
import { reviewMonth } from "./review-month.js";

const market = randomMarket(10_000, "2025-02-24", "2026-04-30");

test.for([
  ["BANSPI", "2026-03"],
  ["BCSEEI", "2026-03"],
  ["MVDAPP", "2026-03"],
  ["BLOCK", "2026-04"],
] as const)(
  "%s reviews 10,000 securities with a year of prices in seconds",
  async ([id, month], { annotate }) => {
    // Processor time, which a busy neighbour does not stretch.
    const before = process.cpuUsage();
    const { decisions } = reviewMonth(shipped(id), market, month);
    const seconds = process.cpuUsage(before).user / 1e6;
    await annotate(`${seconds.toFixed(1)} s`);
    expect(decisions).toHaveLength(10_000);
    expect(seconds).toBeLessThan(30);
  },
);
