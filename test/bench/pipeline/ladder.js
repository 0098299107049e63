// Raises the load until ticks are late.
import { describeLoad, reportOf, runLoad } from "./load.js";

const WARM_UP_SECONDS = 2;
/** Compilers have work to do in the first stretch. */
const FIRST_WARM_UP_SECONDS = 20;

/** Every tick came before the next was due, on prices that the feed had sent in time. */
function isHeld({ worstMs, notLive, feedLateMs }) {
  return worstMs < 1000 && notLive === 0 && feedLateMs < 1000;
}

/** The figures are those of the first rate, at which all contenders do the same work. */
export async function climb(name, site, rates, seconds = 10) {
  const results = [];
  for (const rate of rates) {
    const warmUpSeconds = results.length === 0 ? FIRST_WARM_UP_SECONDS : WARM_UP_SECONDS;
    results.push(await runLoad(site, { rate, seconds, warmUpSeconds }));
    console.error(describeLoad(name, results.at(-1)));
    if (!isHeld(results.at(-1))) break;
  }
  const held = results.filter(isHeld);
  const figures = {
    "most held": held.at(-1)?.rate ?? 0,
    "most within 250 ms": held.findLast(({ worstMs }) => worstMs < 250)?.rate ?? 0,
    "quotes a CPU second at the most": held.length > 0 ? held.at(-1).rate / held.at(-1).cores : 0,
  };
  return { ...reportOf(results[0], figures), output: results };
}
