import { cellText } from "../cells/kind.js";
import type { ReadOptions } from "../options.js";
import type { InputFile } from "./bytes.js";
import { NoHeader } from "./header.js";
import { openTable } from "./open-table.js";
import type { Table } from "./table.js";

export interface FoundHeader {
  readonly line: number;
  readonly headings: readonly string[];
  /** The rows above it. */
  readonly titles: readonly (readonly string[])[];
}

/** For telling what a file holds: its header, if it has one with the table's required columns. */
export async function findHeader(
  file: InputFile,
  table: Table,
  options: ReadOptions,
): Promise<FoundHeader | undefined> {
  try {
    const { header, titles } = await openTable(file, table, options);
    return {
      line: header.line,
      headings: header.cells.map(cellText),
      titles: titles.map(({ cells }) => cells.map(cellText)),
    };
  } catch (error) {
    if (error instanceof NoHeader) return undefined;
    throw error;
  }
}
