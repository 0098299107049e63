// Times the built `review` command, from CSV files to its output, on 10,000 simulated securities.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeMarket, writeOutput } from "@laspeyres/files";
import { simulateMarket } from "@laspeyres/simulator";

const BIN = fileURLToPath(new URL("../../packages/cli/bin/laspeyres.js", import.meta.url));
const REVIEWS = { BANSPI: "2026-03", BCSEEI: "2026-03", MVDAPP: "2026-03", BLOCK: "2026-04" };
// Processor time is given too, as a busy neighbour stretches it less.
const REPORT = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

const folder = mkdtempSync(join(tmpdir(), "laspeyres-bench-"));
try {
  const settings = {
    seed: 1,
    from: "2026-02-02",
    to: "2026-04-30",
    companiesPerExchange: 1260,
    historyDays: 343,
  };
  await writeOutput(folder, (output) => {
    const market = simulateMarket(settings);
    writeMarket(output, market);
    console.log(`${market.instruments.size} securities`);
  });
  console.log(`prices.csv: ${Math.round(statSync(join(folder, "prices.csv")).size / 1e6)} MB`);
  for (const [id, month] of Object.entries(REVIEWS)) {
    const startMs = Date.now();
    const flags = ["--market", folder, "--month", month, "--out", join(folder, "out")];
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ["--import", REPORT, BIN, "review", id, ...flags],
      {
        encoding: "utf8",
      },
    );
    if (status !== 0) throw new Error(stderr);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
    const seconds = [(Date.now() - startMs) / 1e3, (userCPUTime + systemCPUTime) / 1e6].map((time) =>
      time.toFixed(1),
    );
    console.log(`${id}: ${seconds[0]} s, ${seconds[1]} s of processor time, ${Math.round(maxRSS / 1024)} MB`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
