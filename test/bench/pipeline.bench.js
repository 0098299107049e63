// Quotes to levels through real Kafka, at the load that the platform is meant to hold.
import { bare, kafkaStreams, ours } from "./pipeline/contenders.js";
import { checkLoads, describeLoad, reportOf, runLoad } from "./pipeline/load.js";
import { FULL_SIZE, openRig, whyNoRig } from "./pipeline/rig.js";

export const runs = 3;

const TINY_SIZE = { instruments: 100, indices: 5, names: 10, shards: 1, patienceMs: 60_000, together: true };

export async function prepare({ tiny, folder, onEnd }) {
  const skip = await whyNoRig();
  if (skip) return { skip };
  const size = tiny ? TINY_SIZE : { ...FULL_SIZE, publisher: true };
  const load = tiny
    ? { rate: 2000, seconds: 1, warmUpSeconds: 0 }
    : { rate: 500_000, seconds: 300, warmUpSeconds: 20 };
  // The peers' memory is not in question.
  const shorter = { ...load, seconds: Math.min(load.seconds, 30) };
  const streams = tiny ? { skip: "the tiny size builds no Java" } : await kafkaStreams(folder);
  const withContender = await openRig(onEnd);
  const contender = (name, start, own) => ({
    name,
    async run() {
      const result = await withContender(start, size, (site) => runLoad(site, own));
      console.error(describeLoad(name, result));
      return reportOf(result);
    },
  });
  return {
    work: `${load.rate} quotes a second, and ${3 * size.indices} series of ${size.names} names every second`,
    contenders: [
      contender("ours", ours, load),
      contender("bare", bare, shorter),
      { ...contender("Kafka Streams", streams.start, shorter), skip: streams.skip },
    ],
    check: checkLoads,
    ratios: [
      { of: "ours", to: "bare", by: "median ms" },
      { of: "ours", to: "bare", by: "quotes a CPU second" },
      { of: "ours", to: "Kafka Streams", by: "quotes a CPU second" },
    ],
    limits: [
      { of: "ours", by: "missed ticks", atMost: 0 },
      { of: "ours", by: "p99 ms", atMost: 250 },
      { of: "ours", by: "peakMb", atMost: 1024 },
    ],
  };
}
