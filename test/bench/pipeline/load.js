// One stretch of quotes at one rate, and what it cost.
import assert from "node:assert/strict";
import { usageOf } from "./processes.js";
import { priceAge, watchLevels } from "./watcher.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** By nearest rank, so the 99th of fewer than 100 values is the greatest. */
function percentile(values, share) {
  return values.toSorted((one, other) => one - other)[Math.ceil(values.length * share) - 1];
}

export async function runLoad(site, { rate, seconds, warmUpSeconds }) {
  const { bus, size, processes, settings, offsetMs, nowMs } = site;
  const pids = new Map([...processes.running].map(([name, { pid }]) => [name, pid]));
  const own = [...pids.keys()];
  const watcher = await watchLevels(bus, size, nowMs);
  const load = await processes.startScript("feed", "feed.js", { ...settings, offsetMs, rate });
  pids
    .set("broker", site.brokerPid)
    .set("feed", processes.running.get("feed").pid)
    .set("consumer", process.pid);

  const firstMs = (Math.ceil(load.startMs / 1000) + warmUpSeconds) * 1000;
  const times = Array.from({ length: seconds }, (_, second) => firstMs + second * 1000);
  const samples = [];
  // Between ticks, where looking disturbs nothing.
  for (const timeMs of [firstMs - 1000, ...times]) {
    await processes.until("the clock", () => nowMs() >= timeMs + 600);
    samples.push(new Map([...pids].map(([name, pid]) => [name, usageOf(pid)])));
  }
  const latencyAt = (timeMs) => watcher.ticks.get(timeMs)?.latencyMs ?? Infinity;
  const lastMs = times.at(-1);
  await processes.until(
    "the last tick",
    () => latencyAt(lastMs) < Infinity || nowMs() > lastMs + size.patienceMs,
  );
  await processes.stop(["feed"]);
  await watcher.close();

  const ageOf = priceAge(size, load);
  const ticks = times.flatMap((timeMs) =>
    latencyAt(timeMs) < Infinity ? { timeMs, ...watcher.ticks.get(timeMs) } : [],
  );
  const ages = ticks.flatMap(({ timeMs, samples: byShard }) =>
    byShard.flatMap((levels) => {
      const ageMs = ageOf(timeMs, levels);
      if (ageMs === undefined)
        watcher.faults.push(`no prices give ${JSON.stringify(levels[0])} at ${timeMs}`);
      return ageMs ?? [];
    }),
  );
  const fifth = Math.ceil(samples.length / 5);
  const usage = (name) => {
    const [first, last] = [samples[0].get(name), samples.at(-1).get(name)];
    const typical = (some) =>
      percentile(
        some.map((sample) => sample.get(name).nowMb),
        0.5,
      );
    return {
      cores: (last.cpuMs - first.cpuMs) / 1000 / seconds,
      earlyMb: typical(samples.slice(0, fifth)),
      lateMb: typical(samples.slice(-fifth)),
      peakMb: last.peakMb,
    };
  };
  const latencies = times.map(latencyAt);
  return {
    ...{ rate, seconds, latencies, faults: watcher.faults },
    missed: seconds - ticks.length,
    checked: sum(ticks.map((tick) => tick.samples.flat().length)),
    notLive: sum(ticks.map(({ notLive }) => notLive)),
    medianMs: percentile(latencies, 0.5),
    p99Ms: percentile(latencies, 0.99),
    worstMs: percentile(latencies, 1),
    warmUpWorstMs: Math.max(
      0,
      ...Array.from({ length: warmUpSeconds }, (_, second) => latencyAt(firstMs - 1000 * (second + 1))),
    ),
    feedLateMs: Math.max(0, ...ages),
    cores: sum(own.map((name) => usage(name).cores)),
    peakMb: Math.max(...own.map((name) => usage(name).peakMb)),
    processes: Object.fromEntries([...pids.keys()].map((name) => [name, usage(name)])),
  };
}

/** A result as the harness wants it. Processor time is that of the contender's own processes. */
export function reportOf(result, figures = {}) {
  const { rate, seconds, cores, peakMb, processes } = result;
  return {
    output: result,
    wallMs: seconds * 1000,
    cpuMs: cores * seconds * 1000,
    peakMb,
    figures: {
      "median ms": result.medianMs,
      "p99 ms": result.p99Ms,
      "missed ticks": result.missed,
      "levels not live": result.notLive,
      "quotes a CPU second": rate / cores,
      "with the broker's": rate / (cores + processes.broker.cores),
      ...figures,
    },
  };
}

/** Each process has a line, which the harness's summary has no room for. */
export function describeLoad(name, result) {
  const { rate, seconds, medianMs, p99Ms, worstMs, missed, notLive, feedLateMs, processes } = result;
  const lines = Object.entries(processes).map(
    ([process, { cores, earlyMb, lateMb, peakMb }]) =>
      `  ${process.padEnd(27)} ${cores.toFixed(3)} cores; MB early ${earlyMb.toFixed()}, late ${lateMb.toFixed()}, peak ${peakMb.toFixed()}`,
  );
  const latency = `median ${medianMs}, p99 ${p99Ms}, worst ${worstMs} ms (${result.warmUpWorstMs} while warming up)`;
  const losses = `${missed} ticks missed, ${notLive} levels not live, feed up to ${feedLateMs} ms late`;
  return [`${name}, ${rate} quotes a second for ${seconds} s: ${latency}; ${losses}`, ...lines].join("\n");
}

/** Each contender's output is one result, or several. */
export function checkLoads(outputs) {
  const counts = Object.entries(outputs).map(([name, output]) => {
    const results = [output].flat();
    assert.deepEqual(
      results.flatMap(({ faults }) => faults.slice(0, 3)),
      [],
    );
    const checked = sum(results.map((result) => result.checked));
    assert(checked > 0, `${name} completed no tick`);
    return checked;
  });
  return `no level came twice, and ${sum(counts)} sampled levels have the digits that whole-number arithmetic gives`;
}
