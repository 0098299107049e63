import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // Left to itself, V8 lets a small heap grow so little that fetched bytes set off a full collection every second, and
  // lets a large one grow fourfold.
  ["heap-growing-percent", "--heap-growing-percent=100"],
  // Or holdings, which are read in bulk and soon dropped, go straight to the old generation.
  ["allocation-site-pretenuring", "--no-allocation-site-pretenuring"],
] as const;

/** For a service's process. A flag that Node was started with wins. */
export function tuneCollector(): void {
  for (const [name, flag] of FLAGS)
    if (!process.execArgv.some((given) => given.includes(name))) setFlagsFromString(flag);
}
