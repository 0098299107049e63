import { isUtf8 } from "node:buffer";
import { InputError, type Quote } from "@laspeyres/market";
import { Undecided } from "../cells/notation.js";
import { MAX_ROW_CHARACTERS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { inspect, type InputFile, readBytes } from "../table/bytes.js";
import { CellScanner, Spellings } from "./cell-scanner.js";
import { QUOTES } from "./tables.js";

const HEADER = /^\uFEFF?time,id,kind,price(,size)?,bid,ask(,condition)?\r?\n$/;
const LINE_FEED = 10;
const { column } = QUOTES;

/**
 * Reads quotes in UTF-8 with that header, no quotation marks and no line but whole rows. The columns' own kinds read the
 * cells, so values are those of the general reader. It reports nothing: at the first doubt it stops, and returns
 * how many rows it has given.
 */
export async function* readPlainQuotes(
  file: InputFile,
  { progress }: ReadOptions,
  maxDisorderMs: number,
): AsyncGenerator<Quote[], number | undefined> {
  let count = 0;
  let rows: PlainRows | undefined;
  let rest: Buffer = Buffer.alloc(0);
  try {
    const contents = await inspect(file);
    if (contents.format === "workbook") return count;
    for await (const chunk of readBytes(file, contents, progress)) {
      const [start, end] = [chunk.indexOf(LINE_FEED) + 1, chunk.lastIndexOf(LINE_FEED) + 1];
      // Only the line that lies across two chunks is copied.
      const seam = Buffer.concat([rest, chunk.subarray(0, start || undefined)]);
      if (seam.length > MAX_ROW_CHARACTERS) return count;
      rest = end > 0 ? chunk.subarray(end) : seam;
      if (end === 0) continue;
      const quotes: Quote[] = [];
      if (rows) rows.read(seam, quotes);
      else rows = new PlainRows(seam.toString(), maxDisorderMs);
      rows.read(chunk.subarray(start, end), quotes);
      count += quotes.length;
      if (quotes.length > 0) yield quotes;
    }
  } catch (error) {
    if (error instanceof InputError || error instanceof Undecided) return count;
    throw error;
  }
  return count > 0 && rest.length === 0 ? undefined : count;
}

class PlainRows {
  readonly #cells = new CellScanner();
  readonly #ids = new Spellings(column.id.kind);
  readonly #kinds = new Spellings(column.kind.kind);
  readonly #numbers = new Spellings(column.price.kind);
  readonly #conditions = new Spellings(column.condition.kind);
  readonly #hasSize: boolean;
  readonly #hasCondition: boolean;
  #latestMs = -Infinity;

  constructor(
    header: string,
    private readonly maxDisorderMs: number,
  ) {
    const [found, size, condition] = HEADER.exec(header) ?? [];
    if (found === undefined) throw new InputError("the header is not plain");
    [this.#hasSize, this.#hasCondition] = [size !== undefined, condition !== undefined];
  }

  /** Adds the rows of these whole lines. Throws if any is not plain. */
  read(lines: Buffer, quotes: Quote[]): void {
    if (!isUtf8(lines)) throw new InputError("the text is not plain");
    const cells = this.#cells;
    cells.start(lines);
    while (!cells.isAtEnd) {
      const timeMs = cells.timeMs();
      const id = cells.next(this.#ids);
      const kind = cells.next(this.#kinds);
      const price = cells.next(this.#numbers);
      if (this.#hasSize) cells.skip();
      const bid = cells.next(this.#numbers);
      const ask = cells.next(this.#numbers);
      const condition = this.#hasCondition ? cells.next(this.#conditions) : undefined;
      cells.endLine();
      if (timeMs === undefined || !id || !kind || timeMs < this.#latestMs - this.maxDisorderMs)
        throw new InputError("the row is not plain");
      if (timeMs > this.#latestMs) this.#latestMs = timeMs;
      quotes.push({ timeMs, id, kind, price, bid, ask, condition });
    }
  }
}
