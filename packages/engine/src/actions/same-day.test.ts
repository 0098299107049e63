import { expect, test } from "vitest";
import { basket, marketOf, rulebookOf, run } from "../market.fixture.js";

/** Tuesday, for ten shares each of A and B that closed at 100 on Monday, as did C. */
function tuesday(actions, closes, rules = {}, members = { A: 10, B: 10 }) {
  const history = Object.fromEntries(
    ["A", "B", "C", "KID"].map((id) => [id, [id === "KID" ? undefined : 100, { B: 100, ...closes }[id]]]),
  );
  return run(
    rulebookOf({ series: ["gross USD"], ...rules }),
    [basket("shares", members)],
    marketOf({ closes: history, actions }),
  )[1];
}

const dividend = { type: "cash_dividend", amount: 10 };
const AT_CLOSE = { reinvest: "close" };

// Each close is the theoretical one, so the gross level must not move.
test.each([
  [
    "a split that the divisor takes",
    { type: "split", new: 4, held: 1 },
    "22.5",
    { treatment: { ...AT_CLOSE, share_ratio: "divisor" } },
  ],
  ["a split that the shares take", { type: "split", new: 4, held: 1 }, "22.5", { treatment: AT_CLOSE }],
  ["a rights issue", { type: "rights_issue", new: 1, held: 1, price: 50 }, 70, { treatment: AT_CLOSE }],
  [
    "a merger into it",
    { id: "B", type: "merger", otherId: "A", new: 1, held: 1 },
    90,
    { treatment: AT_CLOSE },
  ],
  [
    "a change in shares",
    { type: "share_change", new: 2, held: 1 },
    90,
    { convention: "bita", treatment: AT_CLOSE },
  ],
  ["a delisting at a price", { type: "delisting", price: 90 }, undefined, { treatment: AT_CLOSE }],
  ["a frozen price", { type: "takeover" }, undefined, { convention: "solactive", treatment: AT_CLOSE }],
])("a dividend held as cash, and %s", (_, action, close, rules) => {
  expect(tuesday([dividend, action], { A: close }, rules)).toMatchObject({
    levels: ["1000.00"],
    warnings: [],
  });
});

test.each([
  [
    "a successor that splits",
    { type: "replacement", otherId: "C" },
    { type: "split", new: 2, held: 1 },
    { C: 50 },
  ],
  ["a successor that pays a dividend", { type: "replacement", otherId: "C" }, dividend, { C: 90 }],
  [
    "a listed company, handed out, that pays one",
    { type: "stock_distribution", otherId: "C", new: 1, held: 2 },
    dividend,
    { A: 55, C: 90 },
  ],
])("%s on the day that it joins", (_, action, own, closes) => {
  expect(tuesday([action, { ...own, id: "C" }], closes).levels).toEqual(["1000.00"]);
});

test("a child that joins at zero waits for its parent to trade without it", () => {
  const actions = [{ type: "spin_off", otherId: "KID", new: 1, held: 2, price: 40 }];
  expect(tuesday(actions, { KID: 40 }, { convention: "marketvector" }).levels).toEqual(["1000.00"]);
});

test.each([
  ["A", "B", "C"],
  ["C", "B", "A"],
])("%s merges into %s before that merges into %s", (first, second, third) => {
  const merger = (id, otherId) => ({ id, type: "merger", otherId, new: 1, held: 1 });
  expect(
    tuesday([merger(first, second), merger(second, third)], {}, {}, { A: 10, B: 10, C: 10 }).shares,
  ).toEqual({ [third]: "30" });
});

test.each([
  [[{ type: "spin_off", otherId: "KID", new: 1, held: 1, price: 150 }], { convention: "marketvector" }],
  [
    [
      { ...dividend, amount: 60 },
      { type: "optional_dividend", amount: 60 },
    ],
    { treatment: AT_CLOSE },
  ],
])("handing out more than the price is refused however it is counted: %#", (actions, rules) => {
  expect(() => tuesday(actions, {}, rules)).toThrow(/not below the price/);
});

test.each([
  [[{ type: "split", new: 3, held: 2 }], { A: 99 }, /does not show the split/],
  [[{ type: "split", new: 4, held: 5 }], { A: 80 }, /does not show the split/],
  [[{ ...dividend, amount: 30 }], { A: "99.7" }, /does not show the cash_dividend/],
  [
    [
      { type: "split", new: 11, held: 10 },
      { type: "stock_dividend", new: 1, held: 10 },
    ],
    { A: 85 },
    /one of 2 with other terms/,
  ],
  [[{ type: "delisting", price: 10_000 }], {}, /100 times the close of 100/],
  [[{ type: "takeover", price: 1 }], {}, /0.0100 times the close/],
  [[{ type: "merger", otherId: "TYPO", new: 1, held: 1 }], {}, /TYPO, which is not among the instruments/],
])("doubtful terms get a warning: %#", (actions, closes, message) => {
  expect(tuesday(actions, closes, { series: ["price USD", "gross USD"] }).warnings).toEqual([
    expect.stringMatching(message),
  ]);
});
