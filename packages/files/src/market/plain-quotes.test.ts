import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../folder.fixture.js";
import { readPlainQuotes } from "./plain-quotes.js";
import { quoteObjects } from "./quote-collector.js";
import { readQuotes } from "./quotes.js";

const HEADER = "time,id,kind,price,size,bid,ask,condition\n";
const TIME = "2024-01-15T10:00:00.125-05:00";
/** More than one block of the file, so that some rows have been handed on before the odd one is met. */
const PLAIN = `${TIME},A,trade,1.50,100,,,odd lot\n${TIME},B,quote,,,1.125,2,\n`.repeat(700);

async function outcome(text: string) {
  const [quotes, warnings] = [new Array<unknown>(), new Array<string>()];
  try {
    const folder = folderWith({ "quotes.csv": text });
    for await (const batch of readQuotes(folder, { warn: (message) => warnings.push(message) }))
      quotes.push(...batch);
    return JSON.stringify({ quotes, warnings });
  } catch (error) {
    return String(error);
  }
}

/** How many rows the plain reader gives, if it reads the file to its end. */
async function plainCount(text: string) {
  const path = `${folderWith({ "quotes.csv": text })}/quotes.csv`;
  const batches = readPlainQuotes({ path, name: "quotes.csv" }, quoteObjects(), {}, 10 * 60_000);
  let [count, next] = [0, await batches.next()];
  for (; !next.done; next = await batches.next()) count += next.value.length;
  return next.value === undefined ? count : undefined;
}

test.each([
  ["a plain file", HEADER + PLAIN],
  ["one saved on Windows", `\uFEFF${HEADER}${PLAIN}`.replaceAll("\n", "\r\n")],
])("%s is read to its end without the general reader", async (_, text) => {
  expect(await plainCount(text)).toBe(1400);
});

test("times and cells in any spelling are read as the general reader reads them", async () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(..."0019"), minLength: 1, maxLength });
  const time = fc
    .tuple(
      fc.constantFrom("2024-01-15T10:00", "2024-01-15T10:00", "2024-01-15T10:01", "2024-01-15 10:00"),
      fc.constantFrom(":00", ":07", ":59"),
      fc.oneof(
        fc.constant(""),
        digits(18).map((decimals) => `.${decimals}`),
      ),
      fc.constantFrom("Z", "Z", "Z", "+00:00", "+00:01", "-0001", " UTC"),
    )
    .map((parts) => parts.join(""));
  // Spellings that differ only at one end, on both sides of what is remembered whole.
  const word = fc
    .tuple(fc.constantFrom(..."AB é"), fc.constantFrom(0, 3, 7, 10, 11, 12), fc.constantFrom(..."AB"))
    .map(([first, length, last]) => first + "x".repeat(length) + last);
  const number = fc.oneof(
    fc.constantFrom("", "n/a", "-1.5", "1e2", " 2"),
    digits(14),
    digits(5).map((text) => `1.${text}`),
  );
  const row = fc.tuple(time, word, fc.constantFrom("trade", "Quote"), number, number, number, number, word);
  const rows = fc.sample(row, { numRuns: 3000, seed: 9 }).map((cells) => `${cells.join()}\n`);
  const text = `2024-01-15T10:00:00Z,A,trade,1.5,,,,\n${rows.join("")}`;
  expect(await plainCount(HEADER + text)).toBe(3001);
  expect(await outcome(HEADER + text)).toBe(await outcome(HEADER.replace("t", "T") + text));
});

test.each([
  "",
  "\n",
  HEADER,
  "Source: a vendor\n",
  `${TIME}, A ,Trade,1e2,,n/a,,'=x\n`,
  `${TIME},"A",trade,"1,5",,,,\n`,
  `${TIME},A,trade,1.5\n`,
  `${TIME},A,trade,1.5,,,,,extra\n`,
  `${TIME}\n,A,trade,1.5,,,,\n`,
  `${TIME},,trade,1.5,,,,\n`,
  `${TIME},A,trade,x,,,,\n`,
  `${TIME},A,trade,1.5,,,,1`,
  `${TIME},A,trade,1.5,"1,,,\n`,
  `${TIME},A,trade,1.5,\r,,,\n`,
  ...["60.125", "0x.125", "00.", `00.${"1".repeat(19)}`].map(
    (seconds) => `${TIME.replace("00.125", seconds)},A,trade,1.5,,,,\n`,
  ),
  "2024-01-15T09:49:00-05:00,A,trade,1.5,,,,\n",
])("the line %j gives what the general reader gives, in the middle and at the end", async (line) => {
  for (const rows of [PLAIN + line, `${PLAIN}${line}${TIME},C,close,3,,,,\n`]) {
    // A capital letter in the header is enough to keep the plain reader out.
    expect(await outcome(HEADER + rows)).toBe(await outcome(HEADER.replace("t", "T") + rows));
  }
});
