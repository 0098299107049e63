import { groupBy, SECOND_MS } from "@laspeyres/market";
import type { Frame, Layout } from "./frame.js";
import { type LocalDay, localDay } from "./local-days.js";

/** Each divides the next, so the points of a day are the same whether it was thinned at once or as it went. */
const STEPS_MS = [1, 5, 15, 60, 300, 900].map((seconds) => seconds * SECOND_MS);

/** The ticks of series that have always come in the same records. They share it, so a tick costs nothing for each. */
export class Trace {
  /** That of every series before its first tick. */
  static readonly NONE = new Trace(Infinity);

  /** The outline of the newest day: the frame of its first tick in each step. */
  points: Frame[] = [];
  last: Frame | undefined;
  receivedMs = 0;
  day: LocalDay | undefined;
  stepMs = 0;

  /** `size` is how many series have it. */
  constructor(public size: number) {}

  /** A copy for `count` of its series, unless that is all of them. */
  splitOff(count: number): this {
    if (count === this.size) return this;
    this.size -= count;
    return Object.assign(new Trace(count), this, { size: count, points: [...this.points] });
  }

  isDayOver(timeMs: number): boolean {
    return timeMs >= (this.day?.endMs ?? -Infinity);
  }

  add(frame: Frame, zone: string, nowMs: number, maxPoints: number): void {
    const { timeMs } = frame;
    if (this.last && timeMs <= this.last.timeMs) return;
    this.last = frame;
    this.receivedMs = nowMs;
    if (this.isDayOver(timeMs))
      [this.day, this.points, this.stepMs] = [localDay(timeMs, zone), [], SECOND_MS];
    if (this.#isInOneStep(this.points.at(-1), frame)) return;
    this.points.push(frame);
    const spanMs = timeMs - (this.points[0] ?? frame).timeMs;
    if (spanMs < this.stepMs * maxPoints) return;
    this.stepMs = STEPS_MS.find((stepMs) => spanMs < stepMs * maxPoints) ?? this.stepMs;
    this.points = this.points.filter((point, place, all) => !this.#isInOneStep(all[place - 1], point));
  }

  #isInOneStep(earlier: Frame | undefined, later: Frame): boolean {
    return !!earlier && Math.floor(earlier.timeMs / this.stepMs) === Math.floor(later.timeMs / this.stepMs);
  }
}

interface Traced {
  trace: Trace;
  readonly zone: string;
}

interface Group {
  readonly trace: Trace;
  readonly size: number;
  readonly zone: string;
}

const groupsOf = new WeakMap<Layout<Traced>, readonly Group[]>();

/** Adds a record of levels to the trace of each of its series. */
export function addTick(frame: Frame<Traced>, nowMs: number, maxPoints: number): void {
  let groups = groupsOf.get(frame.layout);
  // A new day may begin in another zone.
  if (!groups?.every(({ trace, size }) => trace.size === size && !trace.isDayOver(frame.timeMs)))
    groupsOf.set(frame.layout, (groups = regroup(frame.layout)));
  for (const { trace, zone } of groups) trace.add(frame, zone, nowMs, maxPoints);
}

/** Gives the layout's series traces that no others have. */
function regroup({ series }: Layout<Traced>): Group[] {
  return [...groupBy(new Set(series), ({ trace }) => trace)].flatMap(([before, sharing]) =>
    [...groupBy(sharing, ({ zone }) => zone)].map(([zone, members]) => {
      const trace = before.splitOff(members.length);
      for (const member of members) member.trace = trace;
      return { trace, size: members.length, zone };
    }),
  );
}
