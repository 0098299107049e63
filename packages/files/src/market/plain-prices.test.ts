import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../folder.fixture.js";
import { Problems } from "../problems.js";
import { readPlainPrices } from "./plain-prices.js";
import { readPrices } from "./prices.js";

const IDS = ["A", "AB", "B", "NA", "null", "'=x", "é"];
const instruments = new Map(IDS.map((id) => [id, { id, currency: "USD" }]));
const rowsOf = (closes) => [closes.lastDate, ...IDS.map((id) => closes.between(id, "", "~"))];

function fileIn(folder, content) {
  const path = join(folder, "prices.csv");
  writeFileSync(path, content);
  return { path, name: "prices.csv" };
}

const mostly = (usual, rare) =>
  fc.oneof(
    { arbitrary: fc.constantFrom(...usual), weight: 25 },
    { arbitrary: fc.constantFrom(...rare), weight: 1 },
  );
const ODD_NUMBERS = [
  "",
  "0",
  "0.00",
  "-1",
  "1,5",
  '"1,5"',
  " 2",
  "1e3",
  ".5",
  "5.",
  "1.2.3",
  "$4",
  "NaN",
  "9".repeat(101),
];
const row = fc.record({
  date: mostly(
    [undefined],
    ["2024-01-10", "2024-02-30", "01/02/2024", "2024/01/20", "1700-01-01", "", "date"],
  ),
  id: mostly(["A", "B", "NA", "é"], ["null", "'=x", "a", " A", '"A"', ""]),
  close: mostly(["10", "1.234", "12.50", "007.5", "123.45999908447266"], ODD_NUMBERS),
  volume: mostly(["", "0", "1000", "2.500"], ODD_NUMBERS),
  end: mostly(["\n", "\r\n"], ["", ",\n", "\n\n", "\r"]),
});

test("whatever the plain reader takes, the general one reads alike and without a word", async () => {
  const folder = folderWith();
  let taken = 0;
  const agree = async (rows, hasVolume, decimalMark) => {
    const lines = rows.map(({ date, id, close, volume, end }, index) =>
      [date ?? `2024-01-1${index}`, id, close, ...(hasVolume ? [volume] : [])].join(",").concat(end),
    );
    const text = `date,id,close${hasVolume ? ",volume" : ""}\n${lines.join("")}`;
    const plain = await readPlainPrices(fileIn(folder, text), instruments, { decimalMark });
    if (!plain) return;
    taken++;
    const [problems, warnings] = [new Problems(), []];
    const options = { decimalMark, warn: (message) => warnings.push(message) };
    // A capital letter in the header is enough to send it to the general reader.
    const general = await readPrices(fileIn(folder, `D${text.slice(1)}`), instruments, { options, problems });
    expect([rowsOf(plain), 0, []]).toEqual([rowsOf(general), problems.count, warnings]);
  };
  const inputs = [fc.array(row, { maxLength: 5 }), fc.boolean(), fc.constantFrom(undefined, ",")];
  await fc.assert(fc.asyncProperty(...inputs, agree), { numRuns: 300 });
  expect(taken).toBeGreaterThan(50);
});

test("it follows rows whose order changes, among ids that start alike", async () => {
  const days = [
    ["A", "AB", "B"],
    ["A", "AB", "B"],
    ["AB", "A"],
    ["B", "A"],
    ["AB", "A", "B"],
    ["B", "AB"],
  ];
  const rows = days.flatMap((ids, day) => ids.map((id, at) => [`2024-01-1${day}`, id, `${day + 1}.${at}`]));
  const file = fileIn(folderWith(), `date,id,close\n${rows.map((cells) => `${cells.join()}\n`).join("")}`);
  const closes = await readPlainPrices(file, instruments, {});
  for (const id of ["A", "AB", "B"]) {
    expect(closes.between(id, "", "~")).toEqual(
      rows.filter((cells) => cells[1] === id).map(([date, , close]) => ({ date, value: { close } })),
    );
  }
});

test("it reads a compressed file of many blocks", async () => {
  const dates = Array.from({ length: 9000 }, (_, day) => new Date(day * 864e5).toISOString().slice(0, 10));
  const text = `\uFEFFdate,id,close\r\n${dates.map((date, day) => `${date},A,${day + 1}.50\r\n`).join("")}`;
  const closes = await readPlainPrices(fileIn(folderWith(), gzipSync(text)), instruments, {});
  expect(closes.between("A", "", "~")).toEqual(
    dates.map((date, day) => ({ date, value: { close: `${day + 1}.50` } })),
  );
});
