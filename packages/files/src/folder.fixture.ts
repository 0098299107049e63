import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@laspeyres/market";
import { strToU8, zipSync } from "fflate";
import { onTestFinished } from "vitest";

export type Files = Record<string, string | Uint8Array>;

export const INSTRUMENTS_CSV = "id,currency,exchange\nA,USD,XNYS\nB,EUR,XETR\nL,GBp,XLON\n";
export const PRICES_CSV = "date,id,close\n2024-01-15,A,10\n";

export function folderWith(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "laspeyres-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function marketWith(files: Files): string {
  return folderWith({ "instruments.csv": INSTRUMENTS_CSV, "prices.csv": PRICES_CSV, ...files });
}

export async function problemsOf(work: Promise<unknown>): Promise<readonly string[]> {
  try {
    await work;
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** Text, a number, a serial number formatted as a date or time, a failed formula, or one never calculated. */
type SheetCell = string | number | { serial: number } | { error: string } | { formula: string };

function cellXml(cell: SheetCell, reference: string): string {
  const start = `<c r="${reference}"`;
  if (typeof cell === "string") return `${start} t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "number") return `${start}><v>${cell}</v></c>`;
  if ("serial" in cell) return `${start} s="1"><v>${cell.serial}</v></c>`;
  if ("error" in cell) return `${start} t="e"><f>X1</f><v>${cell.error}</v></c>`;
  return `${start}><f>${cell.formula}</f><v></v></c>`;
}

export function workbook(sheets: Record<string, SheetCell[][]>): Uint8Array {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const names = Object.keys(sheets);
  const parts: Record<string, string> = {
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relation}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Type="${relation}/worksheet" Target="worksheets/sheet${at}.xml"/>`).join("")}<Relationship Id="s" Type="${relation}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, at) => {
    const xml = rows.map((cells, row) => {
      const inner = cells.map((cell, column) => cellXml(cell, `${"ABCDEFGH".charAt(column)}${row + 1}`));
      return cells.length > 0 ? `<row r="${row + 1}">${inner.join("")}</row>` : "";
    });
    parts[`xl/worksheets/sheet${at}.xml`] =
      `<worksheet ${main}><sheetData>${xml.join("")}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
