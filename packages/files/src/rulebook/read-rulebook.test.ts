import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { type Files, folderWith, problemsOf } from "../folder.fixture.js";
import { readRulebook } from "./read-rulebook.js";

const RULEBOOK = `id: T
name: Société
convention: plain
calendar: XNYS
base: { date: 2024-01-16, level: 100 }
series: [{ id: T, return: price, currency: USD }]
composition: basket.csv
`;

function read(files: Files, warn?: (message: string) => void) {
  const folder = folderWith({ "t.yaml": RULEBOOK, ...files });
  return readRulebook(join(folder, "t.yaml"), { instruments: new Set(["A", "B"]), warn });
}

test("baskets come in date order, without the members that are not held", async () => {
  const { parsed, compositions } = await read({
    "t.yaml": iconv.encode(RULEBOOK.replaceAll("\n", "\r"), "utf-16le", { addBOM: true }),
    "Basket.CSV": `date,id,shares,free_float,cap_factor,weight
2024-03-15,A,,,,25%
2024-01-16,A,100,0.5,0.8,
2024-01-16,GONE,0,,,
2024-03-15,B,,,,0.75
`,
  });
  expect(parsed.rulebook.name).toBe("Société");
  expect(JSON.parse(JSON.stringify(compositions))).toEqual([
    {
      date: "2024-01-16",
      by: "shares",
      members: [{ id: "A", shares: "100", freeFloat: "0.5", capFactor: "0.8" }],
    },
    {
      date: "2024-03-15",
      by: "weight",
      members: [
        { id: "A", weight: "0.25" },
        { id: "B", weight: "0.75" },
      ],
    },
  ]);
});

test.each([
  ["2024-01-16,A,1,\n2024-01-16,A,1,", /basket.csv:3: "A" .* on line 2/],
  ["2024-01-16,A,-1,", /basket.csv:2: shares -1/],
  ["2024-01-16,A,,-0.1", /basket.csv:2: weight "-0.1"/],
  ["2024-01-16,A,,", /basket.csv:2: .*neither/],
  ["2024-01-16,Z,1,", /basket.csv:2: id "Z"/],
  ["2024-01-16,A,0,", /basket.csv:2: .*holds nothing/],
  ["2024-01-16,A,1,1", /basket.csv:2: .*both/],
  ["2024-01-16,A,1,\n2024-01-16,B,,1", /basket.csv:3: gives weight/],
  ["2024-01-16,A,,0.9949", /basket.csv:2: .*sum to 0.9949/],
  ["2024-01-17,A,1,", /basket.csv:2: .*base date is 2024-01-16 \(.*t.yaml:5\)/],
  ["", /basket.csv:1: there is no row/],
])("%j is refused", async (rows, problem) => {
  const reading = read({ "basket.csv": `date,id,shares,weight\n${rows}\n` });
  expect(await problemsOf(reading)).toEqual([expect.stringMatching(problem)]);
});

test.each([
  ["0.995", 1],
  ["0.999998", 1],
  ["0.999999", 0],
])("weights that sum to %s give %i warnings", async (weight, count) => {
  const warnings: string[] = [];
  await read({ "basket.csv": `date,id,weight\n2024-01-16,A,${weight}\n` }, (message) =>
    warnings.push(message),
  );
  expect(warnings).toHaveLength(count);
});

test.each<[string, Files, RegExp]>([
  ["a missing composition", {}, /t.yaml:7: composition .*basket.csv.*does not exist/],
  ["an endless rulebook", { "t.yaml": "# filler\n".repeat(200_000) }, /t.yaml: .*limit/],
  ["endless nesting", { "t.yaml": `id: ${"[".repeat(20_000)}${"]".repeat(20_000)}` }, /t.yaml:1: /],
])("%s is refused in the rulebook's name", async (_, files, problem) => {
  expect(await problemsOf(read(files))).toEqual([expect.stringMatching(problem)]);
});
