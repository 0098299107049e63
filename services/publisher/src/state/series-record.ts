import { formatTime, type IsoDate, SECOND_MS } from "@laspeyres/market";
import type { Settings } from "../settings.js";
import { CloseHistory, type KeptClose } from "./close-history.js";
import type { Frame, Tick } from "./frame.js";
import type { IndexRecord } from "./index-record.js";
import { Trace } from "./trace.js";

export interface LevelEvent {
  readonly series: string;
  readonly time: string | null;
  readonly level: string | null;
  readonly status: string;
  readonly fresh?: string;
  readonly simulated?: true;
}

export interface Surroundings {
  readonly settings: Settings;
  nowMs(): number;
}

/** What is known of one series. */
export class SeriesRecord {
  index: IndexRecord | undefined;
  shard = 0;
  readonly closes = new CloseHistory();
  trace = Trace.NONE;

  constructor(
    readonly id: string,
    readonly surroundings: Surroundings,
  ) {}

  get zone(): string {
    return this.index?.rulebook?.intraday?.zone ?? "UTC";
  }

  get last(): Frame | undefined {
    return this.trace.last;
  }

  /** The close that is its newest level, if one is: a day's close comes after all of that day's ticks. */
  get standingClose(): KeptClose | undefined {
    const close = this.closes.last;
    return close && close.date >= (this.trace.day?.date ?? "") ? close : undefined;
  }

  /** The day of its newest level. */
  get date(): IsoDate | undefined {
    return this.standingClose?.date ?? this.trace.day?.date;
  }

  /** It is not being calculated, whatever its last level said. */
  get halt(): "terminated" | "held" | undefined {
    const basket = this.index?.basket;
    if (!basket) return undefined;
    const isDropped = !this.index?.terms.has(this.id) && (basket.date ?? "") > (this.date ?? "9999");
    if (basket.terminated !== undefined || isDropped) return "terminated";
    return basket.held === undefined ? undefined : "held";
  }

  /** A close or a halt has come after its last tick. */
  get isPastItsTick(): boolean {
    return this.standingClose !== undefined || this.halt !== undefined;
  }

  /** Its newest level is a tick, and the next one is overdue. */
  isStoppedAt(nowMs: number): boolean {
    if (!this.last) return false;
    const { clock, overdueMs } = this.surroundings.settings;
    const limitMs = nowMs - overdueMs - (this.index?.rulebook?.intraday?.everyMs ?? SECOND_MS);
    // Ticks that are being made up are old by nature, and say so themselves.
    const isOld =
      clock === "wall" && this.last.timeMs < limitMs && this.last.find(this.id)?.status !== "late";
    return (isOld || this.trace.receivedMs < limitMs) && !this.standingClose;
  }

  /** Its newest level as it stands now. */
  get event(): LevelEvent {
    const point: Tick | undefined = this.standingClose ?? this.last?.find(this.id);
    const status = this.halt ?? (this.isStoppedAt(this.surroundings.nowMs()) ? "stopped" : undefined);
    return {
      series: this.id,
      time: point ? formatTime(point.timeMs) : null,
      level: point?.level ?? null,
      status: status ?? point?.status ?? "pending",
      fresh: status ? undefined : point?.fresh,
      simulated: this.surroundings.settings.simulated || undefined,
    };
  }
}
