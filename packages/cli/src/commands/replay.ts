import { readFxQuotes, readQuotes, writeOutput } from "@laspeyres/files";
import { addDays, InputError, known } from "@laspeyres/market";
import { type Bus, Runtime } from "@laspeyres/streaming";
import { embedded, withScratchLog } from "../connect.js";
import { DailyFiles } from "../daily-files.js";
import { calculateHistory } from "../daily-history.js";
import { type ReadFlags, readOptions } from "../flags.js";
import { readInputs } from "../inputs.js";
import { loadLog } from "../loading/load-log.js";
import { Observer } from "../observer.js";
import { QuoteFeed } from "../quote-feed.js";
import { type Counts, feedQuotes } from "../replay/merge-quotes.js";
import { REPLAY_TOPICS, ReplayFiles } from "../replay/replay-files.js";
import { planReplay, refuseDate, type ReplayPlan } from "../replay/replay-plan.js";
import { DATA_PACE } from "../market-services.js";
import { calculatingServices } from "../services.js";
import { untilInterrupted } from "../shutdown.js";
import type { Terminal } from "../terminal.js";

export interface ReplayFlags extends ReadFlags {
  readonly market: string;
  readonly date: string;
  readonly out: string;
  readonly kafka?: boolean;
}

export async function replay(
  rulebooks: readonly string[],
  flags: ReplayFlags,
  terminal: Terminal,
): Promise<void> {
  const { date } = flags;
  const { market, indices: inputs } = await readInputs(rulebooks, flags.market, readOptions(flags, terminal));
  for (const index of inputs) refuseDate(index, date, market);
  const summary = await writeOutput(flags.out, async (output) => {
    const daily = new DailyFiles(output);
    const dayBefore = addDays(date, -1);
    const indices = [];
    for (const index of inputs) {
      const { rulebook } = index.parsed;
      const last = await calculateHistory(index, market, { to: dayBefore }, terminal, (day) =>
        daily.addDay(rulebook, day),
      );
      const decided = last.review?.composition;
      const due = decided ? [decided] : index.compositions.filter((one) => one.date > rulebook.base.date);
      const plan = planReplay(
        rulebook,
        known(last.start, "a close"),
        { compositions: due, guidance: last.review?.guidance },
        date,
        market,
      );
      indices.push({ ...index, ...last, rulebook, plan });
    }
    const files = new ReplayFiles(output, date, indices);
    const load = {
      market,
      indices,
      closesThrough: dayBefore,
      standbyThrough: date,
      fixesThrough: date,
      researchThrough: date,
    };
    const { outside } = await untilInterrupted((signal) =>
      withScratchLog(flags.kafka ?? false, terminal, async (bus) => {
        await loadLog(bus, load);
        return runDay(
          bus,
          load.indices.map(({ plan }) => plan),
          files,
          { flags, terminal, signal, canReview: date <= (market.closes.lastDate ?? "") },
        );
      }),
    );
    for (const { kind, message } of files.finish(daily)) terminal.warn(message, kind);
    const leftOut = outside > 0 ? `; ${outside} ${outside === 1 ? "row" : "rows"} fell outside the day` : "";
    return `Wrote ${files.levelCount} intraday levels and the close to ${flags.out}; ${files.rejectedCount} quotes were rejected${leftOut}`;
  });
  terminal.say(summary);
}

interface Settings {
  readonly flags: ReplayFlags;
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
  /** The folder has the day's prices, so the reviewer will not wait for them. */
  readonly canReview: boolean;
}

async function runDay(
  bus: Bus,
  plans: readonly ReplayPlan[],
  files: ReplayFiles,
  { flags, terminal, signal, canReview }: Settings,
): Promise<Counts> {
  const { stepMs } = DATA_PACE;
  const window = {
    fromMs: Math.min(...plans.map(({ quotesFromMs }) => quotesFromMs)),
    newDayMs: Math.min(...plans.map(({ newDayMs }) => newDayMs)),
    startMs: Math.min(...plans.map(({ rollMs }) => rollMs)),
    toMs: Math.max(...plans.map(({ endMs }) => endMs)),
  };
  const observer = new Observer(REPLAY_TOPICS, (record) => files.take(record));
  const runtime = new Runtime([...calculatingServices(DATA_PACE), observer.service], embedded(bus));
  try {
    await runtime.start();
    await runtime.until(() => runtime.isReady);
    const feed = new QuoteFeed(bus, await bus.log.writer("replay"), runtime, { feed: "replay", stepMs });
    const options = readOptions(flags, terminal);
    const quotes = readQuotes(flags.market, {
      ...options,
      progress: (_, fraction) => terminal.progress("Replaying", fraction),
    });
    const fxQuotes = readFxQuotes(flags.market, { ...options, progress: undefined });
    const counts = await feedQuotes(feed, { quotes, fxQuotes }, window, () => signal.throwIfAborted());
    if (counts.newDay === 0)
      throw new InputError(`${flags.market}: quotes.csv has no quote for ${flags.date}; check --date`);
    const endMs = Math.ceil(window.toMs / stepMs) * stepMs;
    feed.pass(endMs + 1);
    await feed.commit();
    await runtime.until(() => signal.aborted || runtime.reachedMs >= endMs);
    signal.throwIfAborted();
    await observer.catchUp(bus, runtime);
    // The reviewer has no clock, so its notices on the day's close can come after the rest.
    await runtime.until(() => !canReview || files.isReviewed);
    await observer.catchUp(bus, runtime);
    return counts;
  } finally {
    await runtime.stop();
  }
}
