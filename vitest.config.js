import { defineConfig } from "vitest/config";

// Tests import each package's source, so they need no build; those that spawn the command do.
const conditions = ["laspeyres-source", "node"];

export default defineConfig({
  ssr: { resolve: { conditions } },
  test: {
    include: ["{packages,services}/*/src/**/*.test.ts", "test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
