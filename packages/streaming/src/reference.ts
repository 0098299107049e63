import {
  type CalendarExtension,
  Calendars,
  type Closure,
  InputError,
  type Instrument,
  isTimeOfDay,
  parseCurrency,
  Withholding,
  type WithholdingRate,
} from "@laspeyres/market";
import type { ReferenceUpdate } from "./messages.generated.js";

/** What makes two rows of each reference table the same row. */
export const REFERENCE_KEYS = {
  instruments: ({ id }: Instrument) => id,
  extensions: ({ exchange }: CalendarExtension) => exchange,
  closures: ({ exchange, date }: Closure) => `${exchange} ${date}`,
  withholding: ({ country, from }: WithholdingRate) => `${country} ${from ?? ""}`,
};

/** The `reference` topic, as it stands. */
export class Reference {
  readonly instruments = new Map<string, Instrument>();
  calendars = new Calendars();
  withholding = new Withholding();

  apply({ instruments, extensions, closures, withholding }: ReferenceUpdate): void {
    const problems = [
      ...instruments
        .filter(({ currency }) => parseCurrency(currency) !== currency)
        .map(({ id }) => `${id} has no valid currency`),
      ...closures
        .filter(({ close }) => !isTimeOfDay(close ?? "00:00"))
        .map(({ date }) => `the close on ${date} is not HH:MM`),
      ...withholding
        .filter(({ rate }) => rate.lt(0) || rate.gt(1))
        .map(({ country }) => `the rate of ${country} is not from 0 to 1`),
    ];
    if (problems.length > 0) throw new InputError(problems);
    for (const instrument of instruments) this.instruments.set(instrument.id, instrument);
    // In each of these tables, the later of two rows with one key wins.
    this.calendars = new Calendars(
      [...this.calendars.extensions, ...extensions],
      [...this.calendars.closures, ...closures],
    );
    this.withholding = new Withholding([...this.withholding.rates, ...withholding]);
  }
}
