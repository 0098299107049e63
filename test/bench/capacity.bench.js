// The long-term aim: 100,000 series, at a million quotes a second.
import { ours } from "./pipeline/contenders.js";
import { climb } from "./pipeline/ladder.js";
import { checkLoads } from "./pipeline/load.js";
import { FULL_SIZE, openRig, whyNotAtFullSize } from "./pipeline/rig.js";

export const runs = 1;

const SIZE = { ...FULL_SIZE, indices: 33_334, shards: 2, publisher: true };
const RATES = [500_000, 1_000_000, 2_000_000];
const SECONDS = 40;

export async function prepare({ tiny, onEnd }) {
  const skip = await whyNotAtFullSize(tiny);
  if (skip) return { skip };
  const withContender = await openRig(onEnd);
  return {
    work: `${3 * SIZE.indices} series of ${SIZE.names} names every second, on ${SIZE.shards} calculators`,
    contenders: [
      { name: "ours", run: () => withContender(ours, SIZE, (site) => climb("ours", site, RATES, SECONDS)) },
    ],
    check: checkLoads,
    limits: [{ of: "ours", by: "most within 250 ms", atLeast: 1_000_000 }],
  };
}
