// What ten times the quotes, the indices and the names cost, and whether a second calculator takes half of the work.
import { ours } from "./pipeline/contenders.js";
import { checkLoads, describeLoad, reportOf, runLoad } from "./pipeline/load.js";
import { FULL_SIZE, openRig, whyNotAtFullSize } from "./pipeline/rig.js";

export const runs = 3;

const BASE = { ...FULL_SIZE, rate: 80_000, indices: 1000, names: 50 };
const CASES = {
  base: BASE,
  "10 × quotes": { ...BASE, rate: 10 * BASE.rate },
  "10 × names": { ...BASE, names: 10 * BASE.names },
  "10 × indices": { ...BASE, indices: 10 * BASE.indices },
  "10 × indices, two calculators": { ...BASE, indices: 10 * BASE.indices, shards: 2 },
};

export async function prepare({ tiny, onEnd }) {
  const skip = await whyNotAtFullSize(tiny);
  if (skip) return { skip };
  const withContender = await openRig(onEnd);
  const contenders = Object.entries(CASES).map(([name, { rate, ...size }]) => ({
    name,
    async run() {
      // At the base rate an instrument takes 25 s to make the 100 trades that put it on the fastest path.
      const load = { rate, seconds: 12, warmUpSeconds: 30 };
      const result = await withContender(ours, size, (site) => runLoad(site, load));
      console.error(describeLoad(name, result));
      const calculators = Object.entries(result.processes).filter(([one]) =>
        one.startsWith("index-calculator"),
      );
      return reportOf(result, {
        "cores of a calculator": Math.max(...calculators.map(([, { cores }]) => cores)),
      });
    },
  }));
  return {
    work: `from ${BASE.rate} quotes a second, and ${BASE.indices} indices of ${BASE.names} names`,
    contenders,
    check: checkLoads,
    ratios: [
      ...["quotes", "names", "indices"].map((what) => ({ of: `10 × ${what}`, to: "base", by: "cpuMs" })),
      { of: "10 × indices, two calculators", to: "10 × indices", by: "cores of a calculator" },
    ],
  };
}
