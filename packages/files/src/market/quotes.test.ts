import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderWith, problemsOf } from "../folder.fixture.js";
import { findTable } from "./folder.js";
import { readFxQuotes, readQuotes } from "./quotes.js";

const HEADER = "time,id,kind,price,size,bid,ask,condition\n";
const trade = (time: string) => `2024-01-15T${time}Z,A,trade,1.5,,,,\n`;

async function all<Item>(batches: AsyncIterable<Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const batch of batches) items.push(...batch);
  return items;
}

const quotesOf = (rows: string) => all(readQuotes(folderWith({ "quotes.csv": HEADER + rows })));

test("quotes pass on unjudged, with their prices as written", async () => {
  const rows =
    "2024-01-15T09:30:00.0001-05:00,NA,Trade,-1.50,9,,,odd lot\n2024-01-15T14:20:00.001Z,?,quote,,,0,,\n";
  expect(await quotesOf(rows)).toEqual([
    {
      timeMs: Date.UTC(2024, 0, 15, 14, 30, 0, 1),
      id: "NA",
      kind: "trade",
      price: "-1.50",
      condition: "odd lot",
    },
    { timeMs: Date.UTC(2024, 0, 15, 14, 20, 0, 1), id: "?", kind: "quote", bid: "0" },
  ]);
});

test.each([
  ["2024-01-15T09:30:00,A,trade,1,,,,\n", /^quotes.csv:2: time .* no offset/],
  ["2024-01-15T09:30:00Z,A,trde,1,,,,\n", /^quotes.csv:2: kind .*"trade"/],
  ["2024-01-15T09:30:00Z,A,trade,abc,,,,\n", /^quotes.csv:2: price "abc"/],
  [
    trade("10:00:00") + trade("09:55:00") + trade("09:49:59") + trade("09:50:00"),
    /^quotes.csv:4: .* on line 2;/,
  ],
])("%j is refused", async (rows, problem) => {
  expect(await problemsOf(quotesOf(rows))).toEqual([expect.stringMatching(problem)]);
});

test("batches come before the file has been read through", async () => {
  const folder = folderWith({ "quotes.csv.gz": gzipSync(HEADER + trade("10:00:00").repeat(50_000)) });
  const fractions: number[] = [];
  const seen: { size: number; fraction: number }[] = [];
  for await (const batch of readQuotes(folder, { progress: (_, fraction) => fractions.push(fraction) })) {
    seen.push({ size: batch.length, fraction: fractions.at(-1) ?? 0 });
  }
  expect(seen.reduce((total, { size }) => total + size, 0)).toBe(50_000);
  expect(Math.max(...seen.map(({ size }) => size))).toBeLessThan(10_000);
  expect([seen[0]?.fraction, fractions.at(-1)]).toEqual([0, 1]);
});

test("a folder may lack FX quotes but not quotes", async () => {
  expect(await all(readFxQuotes(folderWith()))).toEqual([]);
  const folder = folderWith({
    "fx_quotes.csv": "time,base,quote,bid,ask\n2024-01-15T10:00:00Z,usd,JPY,145.125,\n",
  });
  expect([
    (await findTable(folder, "quotes")) !== undefined,
    (await findTable(folder, "fx-quotes")) !== undefined,
    (await findTable(folder, "fx")) !== undefined,
  ]).toEqual([false, true, false]);
  expect(await all(readFxQuotes(folder))).toEqual([
    { timeMs: Date.UTC(2024, 0, 15, 10), base: "USD", quote: "JPY", bid: "145.125" },
  ]);
  expect(await problemsOf(all(readQuotes(folder)))).toEqual([
    expect.stringMatching(/^quotes.csv: is not in/),
  ]);
});
