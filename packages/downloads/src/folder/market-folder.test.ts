import { expect, test } from "vitest";
import { imported, lines, NEW_YORK } from "../import.fixture.js";

const FOLDER = {
  "instruments.csv": lines("Ticker;CCY;MIC;Desk", "A;USD;XNYS;N/A"),
  "prices.csv": lines("date;id;close;note", "16.01.2024;A;10,50;checked"),
};
const download = (...rows: string[]) => ({ "A.csv": lines("Date,Close", ...rows) });

test("new rows join the old, which keep their values and the user's own columns", async () => {
  const { market } = await imported(
    { ...download("2024-01-17,11.125"), "B.csv": lines("Date,Close", "2024-01-17,7") },
    NEW_YORK,
    FOLDER,
  );
  expect(market).toEqual({
    "instruments.csv": lines("id,currency,exchange,Desk", "A,USD,XNYS,N/A", "B,USD,XNYS,"),
    "prices.csv": lines(
      "date,id,close,note",
      "2024-01-16,A,10.50,checked",
      "2024-01-17,A,11.125,",
      "2024-01-17,B,7,",
    ),
  });
});

test("a known instrument needs no flags, and what is there already touches no file", async () => {
  expect(await imported(download("2024-01-16,10.5"), {}, FOLDER)).toEqual({
    market: FOLDER,
    refusal: "",
    warnings: "",
  });
});

test("an empty cell is filled", async () => {
  const { market } = await imported(
    { "A.csv": lines("Date,Close,Volume", "2024-01-16,10.5,900") },
    {},
    FOLDER,
  );
  expect(market?.["prices.csv"]).toBe(lines("date,id,close,note,volume", "2024-01-16,A,10.50,checked,900"));
});

test("another value is refused, overwritten or passed over, as told", async () => {
  const files = download("2024-01-16,12", "2024-01-17,13");
  expect(await imported(files, {}, FOLDER)).toEqual({
    market: FOLDER,
    warnings: "",
    refusal:
      "A.csv:2: the price of A on 2024-01-16 has close 12, not 10.50 as in prices.csv; pass --overwrite or --keep-existing",
  });
  for (const [conflicts, close] of [
    ["overwrite", "12"],
    ["keep-existing", "10.50"],
  ] as const) {
    const { market } = await imported(files, { conflicts }, FOLDER);
    expect(market?.["prices.csv"]).toBe(
      lines("date,id,close,note", `2024-01-16,A,${close},checked`, "2024-01-17,A,13,"),
    );
  }
});

test("no flag changes an instrument's currency", async () => {
  const { market, refusal } = await imported(
    download("2024-01-17,9"),
    { currency: "EUR", conflicts: "overwrite" },
    FOLDER,
  );
  expect(market).toEqual(FOLDER);
  expect(refusal).toContain("the instrument A has currency EUR, not USD");
});

test("one bad file keeps the good ones out too", async () => {
  const { market, refusal } = await imported(
    { ...download("2024-01-17,9"), "B.csv": "nonsense\n" },
    NEW_YORK,
    FOLDER,
  );
  expect(market).toEqual(FOLDER);
  expect(refusal).toContain("B.csv:1: no header was found");
});

test("a jump where the download meets the folder is seen", async () => {
  expect((await imported(download("2024-01-17,1050"), {}, FOLDER)).warnings).toContain(
    "from 10.50 on 2024-01-16 to 1050",
  );
});

test.each([
  ["special_dividend,2,USD,,", "2,1", ""],
  ["bonus_issue,,,1,1", "0,2", ""],
  ["special_dividend,3,,,", "2,1", "has cash of 2, not cash of 3"],
  ["cash_dividend,2,EUR,,", "2,1", "not cash_dividend 2 EUR"],
])("beside the folder's %s, a dividend and split of %s do not count twice", async (action, events, cause) => {
  const folder = {
    ...FOLDER,
    "actions.csv": lines("ex_date,id,type,amount,currency,new,held", `2024-01-17,A,${action}`),
  };
  const files = {
    "A.csv": lines("date,close,dividend,split", "2024-01-16,10.5,0,1", `2024-01-17,5,${events}`),
  };
  const { market, refusal } = await imported(files, {}, folder);
  expect(market?.["actions.csv"]).toBe(folder["actions.csv"]);
  expect(refusal).toEqual(cause === "" ? "" : expect.stringContaining(cause));
});

test("a table in another format is not given a rival", async () => {
  const folder = {
    "instruments.csv": FOLDER["instruments.csv"],
    "prices.tsv": "date\tid\tclose\n2024-01-16\tA\t10\n",
  };
  const { market, refusal } = await imported(download("2024-01-17,9"), {}, folder);
  expect(market).toEqual(folder);
  expect(refusal).toContain("prices.tsv: only a plain .csv file");
});

test("overwriting a dividend leaves an unrelated action of that day", async () => {
  const actions = (amount: string) =>
    lines("ex_date,id,type,amount", `2024-01-17,A,cash_dividend,${amount}`, "2024-01-17,A,suspension,");
  const files = { "A.csv": lines("date,close,dividend", "2024-01-17,9,0.5") };
  const { market } = await imported(
    files,
    { conflicts: "overwrite" },
    { ...FOLDER, "actions.csv": actions("1") },
  );
  expect(market?.["actions.csv"]).toBe(actions("0.5"));
});
