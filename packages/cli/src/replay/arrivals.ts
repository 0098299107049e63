import { SECOND_MS } from "@laspeyres/market";

interface Timed {
  readonly timeMs: number;
}

export interface Arrival<Row> {
  readonly row: Row;
  readonly arrivedMs: number;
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
): AsyncGenerator<Arrival<Row>[]> {
  let [rows, clockMs] = [new Array<Row>(), -Infinity];
  const arrive = (row: Row, index: number): Arrival<Row> => {
    const isStray =
      row.timeMs > clockMs + TOLERANCE_MS &&
      isContradicted(row, rows.slice(index + 1, index + 1 + ROWS_AHEAD), clockMs);
    if (!isStray) clockMs = Math.max(clockMs, row.timeMs);
    else if (clockMs === -Infinity) clockMs = rows[index + 1]?.timeMs ?? row.timeMs;
    return { row, arrivedMs: isStray ? clockMs : row.timeMs };
  };
  for await (const batch of batches) {
    rows = rows.concat(batch);
    yield rows.slice(0, -ROWS_AHEAD).map(arrive);
    rows = rows.slice(-ROWS_AHEAD);
  }
  yield rows.map(arrive);
}

/** One row against one proves nothing, and rows from before the clock are late themselves. */
function isContradicted(row: Timed, next: readonly Timed[], clockMs: number): boolean {
  return (
    next.length > 1 &&
    next.every(({ timeMs }) => timeMs >= clockMs - TOLERANCE_MS && timeMs < row.timeMs - TOLERANCE_MS)
  );
}
