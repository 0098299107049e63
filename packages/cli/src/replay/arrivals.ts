import { SECOND_MS } from "@laspeyres/market";

interface Timed {
  readonly timeMs: number;
}

/** Rows, and the time at which each arrives. */
export interface Arrivals<Row> {
  readonly rows: readonly Row[];
  readonly timesMs: readonly number[];
}

const ROWS_AHEAD = 3;
/** As much as the normalizer lets a quote be ahead. */
const TOLERANCE_MS = 5 * SECOND_MS;

/**
 * A file has no times of arrival, so a row arrives at its own time. But a lone row that is ahead of those around it
 * arrives with the one before it: it would otherwise move the clock on, and make the good rows after it late.
 */
export async function* arrivals<Row extends Timed>(
  batches: AsyncIterable<readonly Row[]>,
): AsyncGenerator<Arrivals<Row>> {
  const clock = { timeMs: -Infinity };
  let rows: Row[] = [];
  for await (const batch of batches) {
    rows = rows.concat(batch);
    const timesMs = arrive(rows, rows.length - ROWS_AHEAD, clock);
    const held = rows.splice(timesMs.length);
    yield { rows, timesMs };
    rows = held;
  }
  yield { rows, timesMs: arrive(rows, rows.length, clock) };
}

/** The times of arrival of the first `count` rows. */
function arrive(rows: readonly Timed[], count: number, clock: { timeMs: number }): number[] {
  const timesMs: number[] = [];
  for (let index = 0, row = rows[0]; row && index < count; row = rows[++index]) {
    const isStray =
      row.timeMs > clock.timeMs + TOLERANCE_MS &&
      isContradicted(row, rows.slice(index + 1, index + 1 + ROWS_AHEAD), clock.timeMs);
    if (!isStray) clock.timeMs = Math.max(clock.timeMs, row.timeMs);
    else if (clock.timeMs === -Infinity) clock.timeMs = rows[index + 1]?.timeMs ?? row.timeMs;
    timesMs.push(isStray ? clock.timeMs : row.timeMs);
  }
  return timesMs;
}

/** One row against one proves nothing, and rows from before the clock are late themselves. */
function isContradicted(row: Timed, next: readonly Timed[], clockMs: number): boolean {
  return (
    next.length > 1 &&
    next.every(({ timeMs }) => timeMs >= clockMs - TOLERANCE_MS && timeMs < row.timeMs - TOLERANCE_MS)
  );
}
