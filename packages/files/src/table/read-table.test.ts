import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { decimalText } from "../cells/numbers.js";
import { folderWith, problemsOf, workbook } from "../folder.fixture.js";
import { PRICES } from "../market/tables.js";
import type { ReadOptions } from "../options.js";
import { Problems } from "../problems.js";
import { collectTable } from "./read-table.js";
import { defineTable, optional } from "./table.js";

function fileOf(content: string | Uint8Array) {
  return { path: join(folderWith({ file: content }), "file"), name: "p.csv" };
}

async function read(content: string | Uint8Array, options: ReadOptions = {}) {
  const { date, id, close } = PRICES.column;
  const [problems, warnings] = [new Problems(), new Array<string>()];
  const reading = { problems, options: { ...options, warn: (message: string) => warnings.push(message) } };
  const rows = await collectTable(
    fileOf(content),
    PRICES,
    reading,
    (row) => `${row.need(date)} ${row.need(id)} ${row.get(close)}`,
  );
  problems.throwIfAny();
  return { rows, warnings };
}

const CLEAN = "date,id,close\n2024-02-01,É,1.234\n2024-02-15,NA,1234.5\n";
const ROWS = ["2024-02-01 É 1.234", "2024-02-15 NA 1234.5"];
const HEADER = ["date", "id", "close"];

describe("a file as people save it reads as the clean one", () => {
  test.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["a byte-order mark", `\uFEFF${CLEAN}`],
    ["UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16, big end first and unmarked", iconv.encode(CLEAN, "utf-16be")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["gzip", gzipSync(CLEAN)],
    ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["evidence below the doubt", "Datum;Ticker;Schlusskurs\n01.02.2024;É;1,234\n15.02.2024;NA;1.234,5\n"],
    ["months first", 'Close ,SYMBOL,Date\n$1.234, É, 2/1/2024\n"$1,234.5", NA, 2/15/2024\n'],
    ["titles and empty rows", `sep=,\n"Prices; 12" list\n\n${CLEAN},,\n \n`],
    ["two files joined", "date,id,close\n2024-02-01,É,1.234\n\uFEFFdate,id,close\n2024-02-15,NA,1234.5\n"],
    [
      "an adjusted close beside the close",
      "date,id,Adj Close,close\n2024-02-01,É,1,1.234\n2024-02-15,NA,2,1234.5\n",
    ],
    [
      "a workbook",
      workbook({
        Cover: [["Hello"]],
        Data: [["Prices"], [], HEADER, [{ serial: 45323 }, "É", 1.234], [45337, "NA", "1.234,5"]],
      }),
    ],
  ])("%s", async (_, content) => expect(await read(content)).toEqual({ rows: ROWS, warnings: [] }));

  test.each<[string | Uint8Array, RegExp]>([
    [iconv.encode(CLEAN, "windows-1252"), /^p.csv:2: is not UTF-8/],
    [`${CLEAN}Total,,1235.734\n`, /^p.csv:4: .* footer/],
    [`${CLEAN}\nSource: a vendor, London, 2024 edition\n`, /^p.csv:5: .* footer/],
    [CLEAN.trimEnd(), /^p.csv:3: .* cut off/],
    [CLEAN.replace("2024-02-15", "15/02/24"), /^p.csv:3: .* read as 2024-02-15/],
  ])("with a warning: %#", async (content, warning) => {
    expect(await read(content)).toEqual({ rows: ROWS, warnings: [expect.stringMatching(warning)] });
  });

  test("one stray byte leaves the UTF-8 around it whole", async () => {
    const content = Buffer.concat([
      Buffer.from("date,id,close\n2024-02-01,é-"),
      Buffer.from("\xEB,1\n", "latin1"),
    ]);
    expect((await read(content)).rows).toEqual(["2024-02-01 é-ë 1"]);
  });

  test("another code page can be named", async () => {
    const content = iconv.encode("date,id,close\n2024-02-01,Сбер,1\n", "windows-1251");
    expect(await read(content, { encoding: "windows-1251" })).toEqual({
      rows: ["2024-02-01 Сбер 1"],
      warnings: [],
    });
  });
});

describe("ambiguity", () => {
  const doubtful = "date;id;close\n01/02/2024;A;1.234\n";

  test("with no evidence, the reader stops and names the flag", async () => {
    expect(await problemsOf(read(doubtful))).toEqual([
      'p.csv:2: date "01/02/2024" could be 2024-02-01 or 2024-01-02; pass --day-first or --month-first',
    ]);
    expect(await problemsOf(read(doubtful, { dateOrder: "day-first" }))).toEqual([
      'p.csv:2: close "1.234" could be 1.234 or 1234; pass --decimal-comma or --decimal-point',
    ]);
    expect((await read(doubtful, { dateOrder: "month-first", decimalMark: "," })).rows).toEqual([
      "2024-01-02 A 1234",
    ]);
  });

  test("a flag meant for another file changes neither a clean file nor one with evidence", async () => {
    const options = { decimalMark: ",", dateOrder: "month-first" } as const;
    expect((await read("date,id,close\n2024-02-01,A,1.234\n", options)).rows).toEqual(["2024-02-01 A 1.234"]);
    expect((await read(`${doubtful}13/02/2024;A;1.5\n`, options)).rows[0]).toBe("2024-02-01 A 1.234");
  });

  test("evidence counts however far down it is", async () => {
    const { rows } = await read(`date;id;close\n${"2024-02-01;A;1.234\n".repeat(20_000)}2024-02-01;A;0,5\n`);
    expect([rows.length, rows[0]]).toEqual([20_001, "2024-02-01 A 1234"]);
  });
});

test.each<[string, string | Uint8Array, RegExp]>([
  ["two decimal marks", "date;id;close\n2024-02-01;A;1.5\n2024-02-02;A;1,5\n", /^p.csv:3: .*"1.5" on line 2/],
  ["two date orders", "date,id,close\n13/01/2024,A,1\n01/14/2024,A,1\n", /^p.csv:3: .*month first.*line 2/],
  ["a quoted 1,234 alone", 'date,id,close\n2024-02-01,A,"1,234"\n', /^p.csv:2: .*--decimal-comma/],
  ["an unquoted decimal comma", "date,id,close\n2024-02-01,A,1,5\n", /^p.csv:2: the row has 4 cells/],
  [
    "one that pushes out only an empty cell",
    "date,id,close,volume\n2024-02-01,A,1,5,\n",
    /^p.csv:2: the row has 5/,
  ],
  ["a cut-off last row", `${CLEAN}2024-02-16,A`, /^p.csv:4: .*cut off/],
  ["a row cut off in its date", `${CLEAN}2024-0`, /^p.csv:4: .*cut off/],
  ["a cut-off archive", gzipSync(CLEAN).subarray(0, -12), /^p.csv: .*cut off/],
  ["a bad last row", `${CLEAN}yesterday,A,3\n`, /^p.csv:4: date "yesterday"/],
  ["a last row with prose for a date", `${CLEAN}see the note below,A,3\n`, /^p.csv:4: date "see/],
  [
    "a remark amid the rows",
    `${CLEAN}Note: in pence from here\n2024-02-16,A,3\n`,
    /^p.csv:4: .*more rows follow/,
  ],
  ["data above the header", `2024-01-31,A,3\n${CLEAN}`, /^p.csv:1: .*above the header/],
  ["an open quotation", `${CLEAN}2024-02-16,"A,3\n2024-02-17,A,3\n`, /^p.csv:4: a quotation mark/],
  [
    "one closed in the next row",
    `${CLEAN}2024-02-16,"A,3\n2024-02-17,A",3\n`,
    /^p.csv:4: a quoted cell runs on/,
  ],
  [
    "only an adjusted close",
    "Date,Ticker,Adj Close\n2024-02-01,A,1\n",
    /^p.csv:1: .*"Adj Close" is adjusted/,
  ],
  ["two closes", "date,id,close,Close\n2024-02-01,A,1,2\n", /^p.csv:1: the columns "close" and "Close"/],
  ["a misspelt column", "date,id,close,volmue\n2024-02-01,A,1,2\n", /^p.csv:1: .*"volmue".*"volume"/],
  ["a hidden character in an id", `${CLEAN}2024-02-16,A\u200EB,3\n`, /^p.csv:4: id .*hidden character/],
  ["an empty file", "", /^p.csv:1: the file is empty/],
  ["an endless line", `${CLEAN}${"x".repeat(1_100_000)}`, /^p.csv:4: .*limit/],
  [
    "a failed formula",
    workbook({ S: [["T"], [], HEADER, [45323, "A", { error: "#REF!" }]] }),
    /^p.csv:4: close "#REF!"/,
  ],
  [
    "an uncalculated formula",
    workbook({ S: [HEADER, [45323, "A", { formula: "1+1" }]] }),
    /^p.csv:2: .*no result/,
  ],
  ["two sheets of prices", workbook({ One: [HEADER], Two: [HEADER] }), /"One" and "Two"/],
  ["a damaged workbook", workbook({ One: [HEADER] }).subarray(0, 90), /no readable workbook/],
])("%s is refused", async (_, content, problem) => {
  expect(await problemsOf(read(content))).toEqual([expect.stringMatching(problem)]);
});

test("a table may take columns that it does not name, and they give evidence too", async () => {
  const score = optional("score", decimalText);
  const table = defineTable(
    "t",
    { date: PRICES.column.date, id: PRICES.column.id },
    { freeColumn: () => score },
  );
  const file = fileOf("date;id;score\n2024-02-01;A;1.234\n2024-02-01;B;0,5\n");
  const values = await collectTable(file, table, { options: {}, problems: new Problems() }, (row) =>
    row.get(score),
  );
  expect(values).toEqual(["1234", "0.5"]);
});
