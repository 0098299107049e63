import { readRulebook } from "@laspeyres/files";
import { addDays, DAY_MS, formatTime, InputError, MINUTE_MS, SECOND_MS } from "@laspeyres/market";
import { Store, summaryOf } from "@laspeyres/publisher";
import { type SimulatedMarket, simulateMarket, simulateQuotes } from "@laspeyres/simulator";
import { type Bus, Runtime } from "@laspeyres/streaming";
import { embedded, withScratchLog } from "../connect.js";
import { calculateHistory } from "../daily-history.js";
import { type IndexToLoad, loadLog } from "../loading/load-log.js";
import { HISTORY_DAYS } from "../loading/research-records.js";
import { QuoteFeed } from "../quote-feed.js";
import { DATA_PACE } from "../market-services.js";
import { allServices } from "../services.js";
import { pause, untilInterrupted } from "../shutdown.js";
import type { Terminal } from "../terminal.js";

export interface DemoFlags {
  readonly port?: number;
  readonly duration?: number;
  readonly kafka?: boolean;
}

const USUAL_PORT = 8080;
/** The demo has its own clock, so that it works at any hour: New York has just opened, and Europe still trades. */
const START = { date: "2026-03-18", timeMs: Date.parse("2026-03-18T13:45:00Z") };
/** The indices launch on `from`, late enough to start quickly and early enough to have reviews under way. */
const MARKET = {
  seed: 1,
  from: "2026-02-26",
  to: "2026-06-30",
  companiesPerExchange: 12,
  bonds: 24,
  historyDays: HISTORY_DAYS,
};
const INDICES = ["BANSPI", "BCSEEI", "MVDAPP", "BLOCK", "CORPBOND"];
/** After this long with no new level, as overnight, simulated time runs as fast as it can. */
const IDLE_MS = 30 * SECOND_MS;

export async function demo(flags: DemoFlags, terminal: Terminal): Promise<void> {
  const market = simulateMarket(MARKET);
  const to = addDays(START.date, -1);
  const indices: IndexToLoad[] = [];
  for (const id of INDICES) {
    const index = await readRulebook(id);
    indices.push({
      ...index,
      ...(await calculateHistory(index, market, { from: MARKET.from, to }, terminal)),
    });
  }
  await untilInterrupted((interrupted) =>
    withScratchLog(flags.kafka ?? false, terminal, async (bus) => {
      await loadLog(bus, {
        market,
        indices,
        closesThrough: to,
        fixesThrough: to,
        researchThrough: MARKET.to,
      });
      const store = new Store({ simulated: true });
      const runtime = new Runtime(allServices(DATA_PACE, store), embedded(bus));
      try {
        const address = await listen(runtime, flags.port);
        await runtime.start();
        await runtime.until(() => runtime.isReady);
        await play({ bus, runtime, store, market, address }, flags.duration ?? Infinity, interrupted);
      } finally {
        await runtime.stop();
      }
    }),
  );
}

async function listen(runtime: Runtime, port: number | undefined): Promise<string> {
  try {
    return await runtime.listen(port ?? USUAL_PORT);
  } catch (error) {
    if (port !== undefined || !(error instanceof InputError)) throw error;
    return runtime.listen(0);
  }
}

interface Stage {
  readonly bus: Bus;
  readonly runtime: Runtime;
  readonly store: Store;
  readonly market: SimulatedMarket;
  readonly address: string;
}

async function play(
  { bus, runtime, store, market, address }: Stage,
  durationMs: number,
  signal: AbortSignal,
): Promise<void> {
  const { stepMs } = DATA_PACE;
  const feed = new QuoteFeed(bus, await bus.log.writer("simulator"), runtime, { feed: "simulator", stepMs });
  const endsAtMs = Date.now() + durationMs;
  let [dueAtMs, changedMs, drawnLines] = [Date.now(), START.timeMs, 0];
  const stopListening = store.listen(() => (changedMs = feed.timeMs));
  // What Asia and Europe did earlier in the day arrives as a backlog.
  feed.pass(START.timeMs);
  for (const { quotes } of simulateQuotes(market, START.timeMs - DAY_MS, START.timeMs - 1, 15 * MINUTE_MS)) {
    for (const quote of quotes) feed.add(quote);
  }
  for (const { timeMs, quotes, fxQuotes } of simulateQuotes(
    market,
    START.timeMs,
    Date.parse(MARKET.to),
    stepMs,
  )) {
    for (const quote of quotes) feed.add(quote);
    for (const quote of fxQuotes) feed.addFx(quote);
    feed.pass(timeMs + 1);
    await feed.commit();
    await runtime.until(
      () => runtime.reachedMs >= timeMs && store.all.some(({ points }) => points.length > 0),
    );
    if (timeMs === START.timeMs) {
      process.stdout.write(
        `Laspeyres is running on a simulated market, on a clock of its own. Ctrl-C stops it.\nThe companies and prices are made up: these are not the real levels of any index.\nPublisher: ${address}\n\n`,
      );
    }
    if (timeMs - changedMs < IDLE_MS) {
      drawnLines = draw(store, drawnLines);
      dueAtMs = Math.max(dueAtMs + stepMs, Date.now());
      await pause(Math.min(dueAtMs, endsAtMs) - Date.now(), signal);
    }
    if (signal.aborted || Date.now() >= endsAtMs) break;
  }
  stopListening();
}

/** On a terminal, over the last drawing. Returns how many lines it took. */
function draw(store: Store, drawnLines: number): number {
  const lines = store.all.map(summaryOf).map(({ id, level, time, status, lastClose }) => {
    const change = level && lastClose ? (Number(level) / Number(lastClose.level) - 1) * 100 : 0;
    const percent = `${change < 0 ? "" : "+"}${change.toFixed(2)}%`;
    return `${time ?? formatTime(START.timeMs)}  ${id.padEnd(12)}simulated${(level ?? "").padStart(10)}${percent.padStart(9)}  ${status}\n`;
  });
  const { isTTY, rows } = process.stdout;
  const canRedraw = isTTY && lines.length < rows;
  process.stdout.write(
    `${canRedraw && drawnLines > 0 ? `\x1b[${drawnLines}A\x1b[J` : ""}${lines.join("")}${canRedraw ? "" : "\n"}`,
  );
  return lines.length;
}
