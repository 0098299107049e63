import { csvLine, readMarket, readRulebook } from "@laspeyres/files";
import { reviewSchedule } from "@laspeyres/review";
import { type ReadFlags, readOptions } from "../flags.js";
import type { Terminal } from "../terminal.js";

export interface ScheduleFlags extends ReadFlags {
  readonly year: number;
  readonly market?: string;
}

export async function schedule(path: string, flags: ScheduleFlags, terminal: Terminal): Promise<void> {
  const options = readOptions(flags, terminal);
  const { rulebook } = (await readRulebook(path, options)).parsed;
  const market = flags.market === undefined ? undefined : await readMarket(flags.market, options);
  const columns = ["month", "selection", "weighting", "implementation"] as const;
  const rows = reviewSchedule(rulebook, flags.year, market?.calendars).map((review) =>
    columns.map((column) => review[column]),
  );
  process.stdout.write([columns, ...rows].map((row) => csvLine(row)).join(""));
  if (rulebook.review?.schedule.waitForMembers)
    terminal.say(`${rulebook.id} postpones an implementation until its members' exchanges all trade`);
}
