import { Readable } from "node:stream";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type RawRow, splitPlain, splitRows } from "./split.js";
import { readText } from "./text.js";

const delimiters = fc.constantFrom(",", ";", "\t");

test("the fast splitter agrees with csv-parse on any text without quotation marks", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."a1é ,;\t\n\n"), maxLength: 60, size: "max" });
  const property = fc.property(texts, delimiters, (text, delimiter) => {
    const expected = parse(text, { delimiter, record_delimiter: "\n", relax_column_count: true });
    expect(splitPlain({ text, firstLine: 7 }, delimiter)).toEqual(
      expected.map((cells, index) => ({ line: 7 + index, cells })),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 3000 });
});

test("rows and their lines do not depend on where the chunks of a stream end", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1é€,;"\n'), maxLength: 4 });
  const tables = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
  const lineEnds = fc.constantFrom("\n", "\r\n", "\r");
  const property = fc.asyncProperty(
    tables,
    delimiters,
    lineEnds,
    fc.integer({ min: 4, max: 20 }),
    async (table, delimiter, lineEnd, size) => {
      const lines = table.map((cells) => stringify(cells, delimiter));
      const bytes = Buffer.from(lines.join("").replaceAll("\n", lineEnd));
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      const rows: RawRow[] = [];
      for await (const batch of splitRows(readText(Readable.from(chunks), "t", {}), "t", delimiter, true))
        rows.push(...batch);
      expect(rows.map(({ cells }) => cells)).toEqual(table);
      expect(rows.map(({ line }) => line)).toEqual(
        lines.map((_, at) => lines.slice(0, at).join("").split("\n").length),
      );
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 500 });
});

function stringify(cells: string[], delimiter: string): string {
  return `${cells.map((cell) => (/[,;"\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter)}\n`;
}
