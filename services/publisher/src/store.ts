import { compareText, entry, formatTime } from "@laspeyres/market";
import type { Basket, Close, Levels, ProFormas } from "@laspeyres/streaming";

export interface Point {
  readonly timeMs: number;
  readonly level: string;
  readonly status: string;
  /** Only a tick has one. */
  readonly fresh?: string;
}

export interface SeriesRecord {
  readonly id: string;
  readonly simulated: boolean;
  basket?: Basket;
  /** Oldest first. */
  points: Point[];
  readonly closes: Map<string, Close>;
  lastClose?: Close;
}

export interface LevelEvent {
  readonly series: string;
  readonly time: string | null;
  readonly level: string | null;
  readonly status: string;
  readonly fresh?: string;
  readonly simulated?: true;
}

/** Each series keeps an equal part of this many levels, within the two limits below. */
const POINT_BUDGET = 1_000_000;
const [MIN_POINTS, MAX_POINTS] = [60, 3600];

/** What the publisher knows of every series. */
export class Store {
  readonly #series = new Map<string, SeriesRecord>();
  readonly #listeners = new Set<(changed: readonly SeriesRecord[]) => void>();
  /** By index. */
  readonly proFormas = new Map<string, ProFormas>();

  /** `simulated` says that the prices are made up, and labels all that is served. */
  constructor(readonly settings = { simulated: false }) {}

  get(id: string): SeriesRecord | undefined {
    return this.#series.get(id);
  }

  get all(): SeriesRecord[] {
    return [...this.#series.values()].sort((left, right) => compareText(left.id, right.id));
  }

  get pointsKept(): number {
    return Math.max(MIN_POINTS, Math.min(MAX_POINTS, Math.floor(POINT_BUDGET / this.#series.size)));
  }

  /** Returns the way to stop listening. */
  listen(listener: (changed: readonly SeriesRecord[]) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  addLevels({ timeMs, levels }: Levels): void {
    const changed = levels.flatMap(({ series, level, status, fresh }) => {
      const record = this.#record(series);
      // A restore reads old ticks again.
      if (timeMs <= (record.points.at(-1)?.timeMs ?? -Infinity)) return [];
      record.points.push({ timeMs, level, status, fresh: fresh === "" ? undefined : fresh });
      if (record.points.length > this.pointsKept * 1.25)
        record.points = record.points.slice(-this.pointsKept);
      return record;
    });
    this.#announce(changed);
  }

  addClose(close: Close): void {
    const record = this.#record(close.series);
    record.closes.set(close.date, close);
    if (close.date < (record.lastClose?.date ?? "")) return;
    record.lastClose = close;
    if (latestPoint(record) === close) this.#announce([record]);
  }

  setBasket(basket: Basket): void {
    const changed = basket.series.flatMap(({ id }) => {
      const record = this.#record(id);
      const wasHeld = record.basket?.held;
      record.basket = basket;
      return wasHeld === basket.held ? [] : record;
    });
    this.#announce(changed);
  }

  #record(id: string): SeriesRecord {
    return entry(this.#series, id, () => ({
      id,
      simulated: this.settings.simulated,
      points: [],
      closes: new Map(),
    }));
  }

  #announce(changed: readonly SeriesRecord[]): void {
    if (changed.length > 0) for (const listener of this.#listeners) listener(changed);
  }
}

/** A close follows the last tick of its own day, and comes before any tick of the day that is open now. */
function latestPoint({ points, lastClose, basket }: SeriesRecord): Point | undefined {
  const tick = points.at(-1);
  if (!tick || !lastClose) return tick ?? lastClose;
  const isNextDayOpen = (basket?.date ?? "") > lastClose.date || lastClose.status === "loaded";
  return tick.timeMs > lastClose.timeMs || (tick.timeMs === lastClose.timeMs && isNextDayOpen)
    ? tick
    : lastClose;
}

/** A series' newest level. A held index keeps its last one, with a status that says so. */
export function eventOf(record: SeriesRecord): LevelEvent {
  const point = latestPoint(record);
  const status = record.basket?.held === undefined ? (point?.status ?? "pending") : "held";
  return {
    series: record.id,
    time: point ? formatTime(point.timeMs) : null,
    level: point?.level ?? null,
    status,
    fresh: status === "held" ? undefined : point?.fresh,
    ...(record.simulated && { simulated: true }),
  };
}
