import { MAX_TITLE_ROWS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { inspect, type InputFile, readBytes } from "./bytes.js";
import { isHeader, noHeader } from "./header.js";
import { type RawRow, splitQuoted, splitRows } from "./split.js";
import type { Table } from "./table.js";
import { readText, type TextBlock } from "./text.js";
import { openWorkbook } from "./workbook.js";

/** A file whose header has been found. */
export interface OpenTable {
  /** Undefined in a workbook. */
  readonly delimiter: string | undefined;
  readonly titles: readonly RawRow[];
  readonly header: RawRow;
  /** The rows below the header. Each call makes a fresh pass. */
  rows(options: ReadOptions): AsyncIterable<readonly RawRow[]> | Iterable<readonly RawRow[]>;
}

const DELIMITERS = [",", ";", "\t"];

/** The delimiter is the one that makes a header of some line: titles and decimal commas cannot mislead that. */
export async function openTable(
  file: InputFile,
  table: Table,
  { encoding }: ReadOptions,
): Promise<OpenTable> {
  const contents = await inspect(file);
  if (contents.format === "workbook") return openWorkbook(file, contents, table);
  const text = (options: ReadOptions) =>
    readText(readBytes(file, contents, options.progress), file.name, options);
  const lines = await firstLines(text({ encoding }));
  const rowAt = (index: number, delimiter: string): RawRow =>
    splitQuoted({ text: lines[index] ?? "", firstLine: index + 1 }, delimiter).rows[0] ?? {
      line: index + 1,
      cells: [],
    };
  const candidates: RawRow[] = [];
  for (const index of lines.keys()) {
    const readings = DELIMITERS.map((delimiter) => ({ delimiter, header: rowAt(index, delimiter) }));
    candidates.push(...readings.map(({ header }) => header));
    const [found] = readings
      .filter(({ header }) => isHeader(table, header))
      .sort((left, right) => right.header.cells.length - left.header.cells.length);
    if (!found) continue;
    return {
      ...found,
      titles: lines.slice(0, index).map((_, above) => rowAt(above, found.delimiter)),
      rows: (options) =>
        splitRows(below(index + 1, text(options)), file.name, found.delimiter, table.bulk ?? false),
    };
  }
  throw noHeader(table, candidates, file.name);
}

async function firstLines(blocks: AsyncIterable<TextBlock>): Promise<string[]> {
  const lines: string[] = [];
  for await (const { text } of blocks) {
    lines.push(...text.replace(/\n$/, "").split("\n", MAX_TITLE_ROWS - lines.length));
    if (lines.length >= MAX_TITLE_ROWS) break;
  }
  return lines;
}

/** Titles are dropped as text, so that a stray quotation mark in one cannot swallow the table. */
async function* below(line: number, blocks: AsyncIterable<TextBlock>): AsyncGenerator<TextBlock> {
  for await (const block of blocks) {
    if (block.firstLine > line) yield block;
    else {
      const lines = block.text.split("\n").slice(line + 1 - block.firstLine);
      yield { text: lines.join("\n"), firstLine: line + 1 };
    }
  }
}
