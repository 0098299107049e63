import { describe, test } from "vitest";

/** A suite that needs something from outside. Without it, it says why it skips, or fails if LASPEYRES_REQUIRE_ALL is 1. */
export function describeWith(found, whyMissing, name, suite) {
  if (found !== undefined) return void describe(name, () => suite(found));
  test(name, ({ skip }) => {
    if (process.env.LASPEYRES_REQUIRE_ALL === "1")
      throw new Error(`LASPEYRES_REQUIRE_ALL=1 allows no skipped test: ${whyMissing}`);
    process.stderr.write(`Skipped "${name}": ${whyMissing}\n`);
    skip(whyMissing);
  });
}
