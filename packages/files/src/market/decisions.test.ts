import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, marketWith, problemsOf } from "../folder.fixture.js";
import { writeOutput } from "../output/write-output.js";
import { readMarket } from "./read-market.js";
import { writeMarket } from "./write-market.js";

const HEADER = "decided,effective,id,decision,by,reason,index,value,source,waiver\n";
const EARLIER = "2024-01-10,2024-01-22,A,factor,Committee,Thin trading,T,0.5,,\n";
const LATER = '2024-01-15,2024-01-16,B,remove,Chair,"Sanctions, at once",,0,,Required by law\n';

const read = (rows: string) => readMarket(marketWith({ "decisions.csv": HEADER + rows }));

test("decisions come oldest first and once each, and are written back", async () => {
  const [market, out] = [await read(LATER + EARLIER + EARLIER), folderWith()];
  expect(market.decisions?.map(({ place }) => place)).toEqual(["decisions.csv:3", "decisions.csv:2"]);
  await writeOutput(out, (output) => writeMarket(output, market));
  expect(readFileSync(join(out, "decisions.csv"), "utf8")).toBe(HEADER + EARLIER + LATER);
});

test.each([
  ["2024-01-10,2024-01-09,A,remove,Chair,Fraud,,,,", /:2: it would take effect on 2024-01-09, before/],
  ["2024-01-10,2024-01-22,Z,remove,Chair,Fraud,,,,", /:2: id "Z" is not among/],
  ["2024-01-10,2024-01-22,A,remov,Chair,Fraud,,,,", /:2: decision "remov" is not known/],
  ["2024-01-10,2024-01-22,A,remove,Chair,,,,,", /:2: reason is missing/],
  ["2024-01-10,2024-01-22,A,remove,Chair,Fraud,,,,no", /:2: waiver "no" is not a reason/],
  ["2024-01-10,2024-01-22,A,remove,Chair,Fraud,,40%,,", /:2: .* is a price, not a percentage/],
  [EARLIER + EARLIER.replace("0.5", "0.6"), /:3: .* is 0.6 here but 0.5 on line 2/],
])("%j is refused", async (rows, message) => {
  expect(await problemsOf(read(`${rows}\n`))).toEqual([expect.stringMatching(message)]);
});

test("a review's file of the same name is told apart", async () => {
  const folder = marketWith({ "decisions.csv": "id,outcome,reason\nA,in,top\n" });
  expect(await problemsOf(readMarket(folder))).toEqual([expect.stringMatching(/is a review's list/)]);
});

test("a decision settles sources that disagree", async () => {
  const actions = {
    "actions.csv":
      "ex_date,id,type,amount,source\n2024-01-16,A,cash_dividend,1,one\n2024-01-16,A,cash_dividend,2,two\n",
  };
  expect(await problemsOf(readMarket(marketWith(actions)))).toEqual([expect.stringMatching(/disagree/)]);
  const decisions = `${HEADER}2024-01-15,2024-01-16,A,prefer,Chair,The filing says 2,,,two,\n`;
  const market = await readMarket(marketWith({ ...actions, "decisions.csv": decisions }));
  expect(market.actions.between("", "2024-12-31")).toMatchObject([{ place: "actions.csv:3" }]);
});

test("an amendment after the ex-date is warned of", async () => {
  const warnings: string[] = [];
  const actions =
    "ex_date,id,type,amount,announced\n2024-01-16,A,cash_dividend,1,2024-01-02\n2024-01-16,A,cash_dividend,2,2024-01-17\n";
  await readMarket(marketWith({ "actions.csv": actions }), { warn: (one) => warnings.push(one) });
  expect(warnings).toEqual([expect.stringMatching(/amended on 2024-01-17, after it went ex/)]);
});

test("actions carry ratings, and the date of the dividend that they correct", async () => {
  const actions = `ex_date,id,type,amount,dividend_date,rating,previous_rating
2024-02-01,A,dividend_adjustment,-0.1,2024-01-16,,
2024-02-02,B,rating_change,,,BB+,Baa3
`;
  const market = await readMarket(marketWith({ "actions.csv": actions }));
  expect(market.actions.between("", "2024-12-31")).toMatchObject([
    { dividendDate: "2024-01-16" },
    { rating: "BB+", previousRating: "Baa3" },
  ]);
});
