import { setImmediate as nextTurn } from "node:timers/promises";
import { type ClosedDay, type Day, history, type Period } from "@laspeyres/engine";
import { daysBetween, type Market } from "@laspeyres/market";
import type { IndexInput } from "./inputs.js";
import type { Terminal } from "./terminal.js";

/** Calculates an index day by day, showing progress and warnings, and returns its last close. */
export async function calculateHistory(
  { parsed: { rulebook }, compositions }: IndexInput,
  market: Market,
  period: Period,
  terminal: Terminal,
  use: (day: Day) => void = () => undefined,
): Promise<ClosedDay | undefined> {
  const from = period.from ?? rulebook.base.date;
  let last: ClosedDay | undefined;
  for (const day of history(rulebook, compositions, market, period)) {
    last = day.closed;
    for (const { kind, message } of day.warnings)
      terminal.warn(`${rulebook.id}, ${last.date}: ${message}`, kind);
    use(day);
    terminal.progress(
      `Calculating ${rulebook.id}`,
      daysBetween(from, last.date) / daysBetween(from, period.to),
    );
    // Lets Ctrl-C in.
    await nextTurn();
  }
  return last;
}
