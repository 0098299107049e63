import { type Day, type JournalEntry, ofSeries } from "@laspeyres/engine";
import type { Output } from "@laspeyres/files";
import type { Decimal, IsoDate } from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";

/** `levels.csv`, `journal.csv` and `warnings.csv`. */
export class DailyFiles {
  readonly #levels;
  readonly #journal;
  readonly #warnings;

  constructor(output: Output) {
    this.#levels = output.table("levels.csv", ["date", "series", "level", "divisor"]);
    this.#journal = output.table("journal.csv", [
      "date",
      "series",
      "id",
      "event",
      "market_value_change",
      "divisor_before",
      "divisor_after",
    ]);
    this.#warnings = output.table("warnings.csv", ["date", "subject", "kind", "message"]);
  }

  addDay(rulebook: Rulebook, { closed: { date, divisors }, levels, journal, warnings }: Day): void {
    rulebook.series.forEach(({ id }, index) =>
      this.addClose({ date, series: id, level: ofSeries(levels, index), divisor: ofSeries(divisors, index) }),
    );
    this.addJournal(journal);
    for (const warning of warnings) this.addWarning(date, { subject: rulebook.id, ...warning });
  }

  addClose({
    date,
    series,
    level,
    divisor,
  }: {
    date: IsoDate;
    series: string;
    level: string;
    divisor: Decimal;
  }): void {
    this.#levels.add([date, series, level, divisor.toFixed()]);
  }

  addJournal(entries: readonly JournalEntry[]): void {
    for (const { date, series, id, event, marketValueChange, divisorBefore, divisorAfter } of entries) {
      this.#journal.add([
        date,
        series,
        id,
        event,
        ...[marketValueChange, divisorBefore, divisorAfter].map((value) => value.toFixed()),
      ]);
    }
  }

  addWarning(
    date: IsoDate,
    { subject, kind, message }: { subject: string; kind: string; message: string },
  ): void {
    this.#warnings.add([date, subject, kind, message]);
  }
}
