// The pipeline's work at ever more quotes a second, beside Kafka Streams.
import { kafkaStreams, ours } from "./pipeline/contenders.js";
import { climb } from "./pipeline/ladder.js";
import { checkLoads } from "./pipeline/load.js";
import { FULL_SIZE, openRig, whyNotAtFullSize } from "./pipeline/rig.js";

export const runs = 3;

const RATES = [0.5, 1, 2, 3, 4, 5, 6, 8].map((millions) => millions * 1e6);

export async function prepare({ tiny, folder, onEnd }) {
  const skip = await whyNotAtFullSize(tiny);
  if (skip) return { skip };
  const streams = await kafkaStreams(folder);
  const withContender = await openRig(onEnd);
  const contender = (name, start) => ({
    name,
    run: () => withContender(start, FULL_SIZE, (site) => climb(name, site, RATES)),
  });
  return {
    work: `${3 * FULL_SIZE.indices} series of ${FULL_SIZE.names} names every second, from ${RATES[0]} quotes a second up`,
    contenders: [
      contender("ours", ours),
      { ...contender("Kafka Streams", streams.start), skip: streams.skip },
    ],
    check: checkLoads,
    ratios: [
      { of: "ours", to: "Kafka Streams", by: "quotes a CPU second", atLeast: 1 },
      { of: "ours", to: "Kafka Streams", by: "most held" },
      { of: "ours", to: "Kafka Streams", by: "quotes a CPU second at the most" },
    ],
  };
}
