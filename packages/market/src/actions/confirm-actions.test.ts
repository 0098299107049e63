import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import { confirmActions } from "./confirm-actions.js";

const d = (value) => new Decimal(value);
const split = { exDate: "2024-06-10", id: "A", type: "split", new: d(2), held: d(1) };
const dividend = (amount, more = {}) => ({
  exDate: "2024-06-10",
  id: "A",
  type: "cash_dividend",
  amount: d(amount),
  ...more,
});
const confirmed = (...rows) =>
  confirmActions(
    rows.map((row, index) => ({ ...row, place: `actions.csv:${index + 2}` })),
    new Set(["A", "B", "C"]),
  ).between("2024-01-01", "2024-12-31");

test.each([
  ["twice", [split, split]],
  [
    "by two sources",
    [
      { ...split, source: "x" },
      { ...split, source: "y" },
    ],
  ],
  [
    "under two ids",
    [
      { ...split, actionId: "1" },
      { ...split, actionId: "2" },
    ],
  ],
])("a split sent %s counts once", (_, rows) => expect(confirmed(...rows)).toHaveLength(1));

test("cash comes before a share ratio, whatever the rows' order", () => {
  expect(confirmed(split, dividend(2)).map(({ type }) => type)).toEqual(["cash_dividend", "split"]);
});

test("the later announcement wins, whatever the rows' order", () => {
  const rows = [dividend(3, { announced: "2024-05-02" }), dividend(2, { announced: "2024-05-01" })];
  expect(confirmed(...rows)).toMatchObject([{ amount: d(3) }]);
  expect(confirmed({ ...split, status: "cancelled" }, split)).toEqual([]);
});

test("two children spun off on one day are two actions", () => {
  const spinOff = (otherId) => ({ ...split, type: "spin_off", otherId });
  expect(confirmed(spinOff("B"), spinOff("C"))).toHaveLength(2);
});

test.each([
  [[dividend(2), dividend(3)], /actions.csv:3: other terms.*actions.csv:2.*action_id/],
  [[dividend(2, { source: "x" }), dividend(3, { source: "y" })], /x and y disagree/],
  [[{ ...split, new: d(0) }], /actions.csv:2: the ratio of 0 new for 1 held is not positive/],
  [[{ ...split, type: "splat" }], /actions.csv:2: type "splat"/],
  [[{ ...split, id: "Z" }], /actions.csv:2: id "Z"/],
  [[{ ...split, type: "cash_dividend" }], /needs "amount"/],
  [[dividend(1, { franked: d("0.8"), conduit: d("0.3") })], /between 0 and 1/],
])("impossible or ambiguous rows are refused: %#", (rows, message) =>
  expect(() => confirmed(...rows)).toThrow(message),
);
