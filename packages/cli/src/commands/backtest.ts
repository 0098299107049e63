import { writeOutput } from "@laspeyres/files";
import { InputError } from "@laspeyres/market";
import { DailyFiles } from "../daily-files.js";
import { calculateHistory } from "../daily-history.js";
import { type ReadFlags, readOptions } from "../flags.js";
import { readInputs } from "../inputs.js";
import type { Terminal } from "../terminal.js";

export interface BacktestFlags extends ReadFlags {
  readonly market: string;
  readonly out: string;
  readonly from?: string;
  readonly to?: string;
}

export async function backtest(
  rulebooks: readonly string[],
  flags: BacktestFlags,
  terminal: Terminal,
): Promise<void> {
  const { market, indices } = await readInputs(rulebooks, flags.market, readOptions(flags, terminal));
  const { lastDate } = market.closes;
  if (lastDate === undefined) throw new InputError(`${flags.market}: prices.csv has no closes`);
  if (flags.to !== undefined && flags.to > lastDate)
    terminal.warn(`prices end on ${lastDate}, so the backtest does too`);
  const period = {
    from: flags.from,
    to: flags.to !== undefined && flags.to < lastDate ? flags.to : lastDate,
  };
  await writeOutput(flags.out, async (output) => {
    const files = new DailyFiles(output);
    for (const index of indices)
      await calculateHistory(index, market, period, terminal, (day) =>
        files.addDay(index.parsed.rulebook, day),
      );
  });
  terminal.say(`Wrote levels.csv, journal.csv, reviews.csv and warnings.csv to ${flags.out}`);
}
