import { inflateRawSync } from "node:zlib";
import { DAY_MS, entry, type IsoDate } from "@laspeyres/market";
import { type Bus, compressed, type IndexDay } from "@laspeyres/streaming";

type Codec = Bus["codec"];

/** Holdings are kept as compressed Avro, which takes a small part of the memory, and are decoded when someone asks. */
export class KeptDay {
  readonly date: IsoDate;
  readonly timeMs: number;
  readonly version: number;
  readonly #packed: Uint8Array;

  constructor(
    record: IndexDay,
    private readonly codec: Codec,
  ) {
    this.date = record.day.date;
    this.timeMs = record.timeMs;
    this.version = record.version;
    this.#packed = compressed(codec.encode("days", record));
  }

  read(): IndexDay {
    return this.codec.decode("days", inflateRawSync(this.#packed));
  }
}

/** One revision of one close, with the last roll that was made from it. */
export interface Revision {
  readonly closed: KeptDay;
  opening?: KeptDay;
}

/** The recent records of `days` for one index. */
export class DayBook {
  /** By date and revision. */
  readonly closes = new Map<IsoDate, Map<number, Revision>>();
  /** The roll into the newest day. */
  open: KeptDay | undefined;
  /** The newest close. */
  closed: KeptDay | undefined;

  /** Returns the date whose files it bears on. */
  add(record: IndexDay, codec: Codec, keepDays: number): IsoDate | undefined {
    const { timeMs, stage, revision, closedOn } = record;
    const { date } = record.day;
    const kept = new KeptDay(record, codec);
    if (stage === "closed") {
      entry(this.closes, date, () => new Map()).set(revision, { closed: kept });
      if (date >= (this.closed?.date ?? "")) this.closed = kept;
      this.#forgetBefore(timeMs - keepDays * DAY_MS);
      return date;
    }
    if (stage === "open" && date >= (this.open?.date ?? "")) this.open = kept;
    const revisions = this.closes.get(closedOn ?? "");
    const standing = revisions?.get(Math.max(...revisions.keys()));
    if (standing) standing.opening = kept;
    return closedOn;
  }

  #forgetBefore(timeMs: number): void {
    for (const [date, revisions] of this.closes)
      if ([...revisions.values()].every(({ closed }) => closed.timeMs < timeMs)) this.closes.delete(date);
  }
}
