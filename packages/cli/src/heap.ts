import { setFlagsFromString } from "node:v8";

const FLAG = "--heap-growing-percent";

/**
 * Lets the heap double between full collections. Left to itself, V8 allows a small heap so little growth that fetched
 * bytes set one off every second, and allows a large one to grow fourfold.
 */
export function steadyHeapGrowth(): void {
  if (!process.execArgv.some((flag) => flag.startsWith(FLAG))) setFlagsFromString(`${FLAG}=100`);
}
