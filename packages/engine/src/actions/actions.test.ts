import { describe, expect, test } from "vitest";
import { basket, d, marketOf, rulebookOf, run } from "../market.fixture.js";

// Ten shares each of A and B at 100: a market value of 2,000 and a divisor of 2. A has no close on Tuesday,
// so Tuesday shows its adjusted prices, in the price, net and gross series. Tax is 30%.
function tuesday(actions, rules = {}, closes = {}) {
  return run(
    rulebookOf(rules),
    [basket("shares", { A: 10, B: 10 })],
    marketOf({ closes: { A: [100], B: [100, 100], ...closes }, actions }),
  )[1];
}

const UNMOVED = ["1000.00", "1000.00", "1000.00"];

describe("cash", () => {
  test.each([
    // The divisor is 2 × (2,000 − 10 × the amount counted) ÷ 2,000.
    ["cash_dividend", "plain", ["100", "93", "90"], ["2", "1.93", "1.9"]],
    ["optional_dividend", "bita", ["100", "93", "90"], ["2", "1.93", "1.9"]],
    ["special_dividend", "plain", ["90", "93", "90"], ["1.9", "1.93", "1.9"]],
    ["special_dividend", "bita", ["90", "93", "90"], ["1.9", "1.93", "1.9"]],
    ["special_dividend", "solactive", ["90", "93", "90"], ["1.9", "1.93", "1.9"]],
    ["special_dividend", "marketvector", ["93", "93", "90"], ["1.93", "1.93", "1.9"]],
    ["special_dividend", "index-research", ["100", "93", "90"], ["2", "1.93", "1.9"]],
    ["capital_repayment", "marketvector", ["90", "90", "90"], ["1.9", "1.9", "1.9"]],
    ["capital_repayment", "index-research", ["100", "90", "90"], ["2", "1.9", "1.9"]],
  ])("a %s of 10 under %s", (type, convention, prices, divisors) => {
    expect(tuesday([{ type, amount: 10 }], { convention })).toMatchObject({
      prices: { A: prices },
      divisors,
      levels: UNMOVED,
    });
  });

  test("a treasury dividend of 1 for 9 is a dividend of a tenth of the price", () => {
    expect(tuesday([{ type: "treasury_dividend", new: 1, held: 9 }])).toMatchObject({
      prices: { A: ["100", "93", "90"] },
      shares: { A: "10" },
    });
  });

  test("the journal has a line for each series that a dividend touches", () => {
    expect(tuesday([{ type: "cash_dividend", amount: 10 }]).journal).toEqual([
      "net-USD A cash_dividend -70",
      "gross-USD A cash_dividend -100",
    ]);
  });

  test("Hermès' special dividend gives the factor in the Eurex notice", () => {
    const actions = [
      { type: "cash_dividend", amount: "2.60" },
      { type: "special_dividend", amount: "5.00" },
    ];
    const [both, ordinary] = [actions, actions.slice(0, 1)].map(
      (some) => tuesday(some, {}, { A: ["596.20"] }).prices.A[2],
    );
    expect(d(both).div(ordinary).toFixed(8)).toBe("0.99157682");
  });

  test("a listing in pence that pays 0.10 dollars loses 8 pence at a fix of 1.25", () => {
    const actions = [{ id: "LON", type: "cash_dividend", amount: "0.10", currency: "USD" }];
    const market = marketOf({ closes: { LON: [500], B: [1, 1] }, fixes: { GBPUSD: ["1.25", "2"] }, actions });
    expect(run(rulebookOf(), [basket("shares", { LON: 1000 })], market)[1].prices.LON).toEqual([
      "500",
      "492",
      "492",
    ]);
  });

  test("Australia taxes only the part that is neither franked nor conduit income", () => {
    const actions = [{ id: "SYD", type: "cash_dividend", amount: 10, franked: "0.5", conduit: "0.3" }];
    const market = marketOf({ closes: { SYD: [100], B: [1, 1] }, actions });
    // 10 − 10 × 0.2 × 30% = 9.4
    expect(
      run(rulebookOf({ series: ["net AUD"] }), [basket("shares", { SYD: 10 })], market)[1].prices.SYD,
    ).toEqual(["90.6"]);
  });

  test("a net series with no rate for the country is an error, and a gross one is not", () => {
    const market = marketOf({
      closes: { TYO: [100, 99] },
      actions: [{ id: "TYO", type: "cash_dividend", amount: 1 }],
    });
    const levels = (series) =>
      run(rulebookOf({ series: [series] }), [basket("shares", { TYO: 10 })], market)[1].levels;
    expect(() => levels("net JPY")).toThrow(/withholding.csv has no rate for JP/);
    expect(levels("gross JPY")).toEqual(["1000.00"]);
  });

  test("a dividend at the price is refused, even by a series that ignores it", () => {
    expect(() => tuesday([{ type: "cash_dividend", amount: 100 }], { series: ["price USD"] })).toThrow(
      /T, 2024-03-12: the cash_dividend of A on 2024-03-12: it hands out 100 USD a share, which is not below the price of 100 USD/,
    );
  });

  test("reinvested at the close, a dividend is cash on its ex-date and leaves in the next roll", () => {
    const market = marketOf({
      closes: { A: [100, 110, 121] },
      actions: [{ type: "cash_dividend", amount: 10 }],
    });
    const days = run(rulebookOf({ treatment: { reinvest: "close" } }), [basket("shares", { A: 10 })], market);
    // (110 + 0, 7 or 10) ÷ 100, and then 10% more.
    expect(days[1]).toMatchObject({ levels: ["1100.00", "1170.00", "1200.00"], divisors: ["1", "1", "1"] });
    expect(days[2].levels).toEqual(["1210.00", "1287.00", "1320.00"]);
    expect(days[2].journal).toEqual(["net-USD A reinvestment -70", "gross-USD A reinvestment -100"]);
  });
});

describe("share ratios", () => {
  test.each([
    ["split", 4, 1, "25", "40"],
    ["split", 1, 10, "1000", "1"],
    ["stock_dividend", 1, 4, "80", "12.5"],
    ["bonus_issue", 1, 1, "50", "20"],
  ])("a %s of %i for %i leaves the divisor alone", (type, given, held, price, shares) => {
    expect(tuesday([{ type, new: given, held }])).toMatchObject({
      prices: { A: [price, price, price] },
      shares: { A: shares },
      divisors: ["2", "2", "2"],
    });
  });

  test("in a price-weighted index a split changes the divisor instead", () => {
    // 2 × (2,000 − 750) ÷ 2,000
    expect(
      tuesday([{ type: "split", new: 4, held: 1 }], { treatment: { share_ratio: "divisor" } }),
    ).toMatchObject({
      shares: { A: "10" },
      divisors: ["1.25", "1.25", "1.25"],
      levels: UNMOVED,
    });
  });

  test("a dividend of 2 and a 2-for-1 split on one date give 49 gross and 50 in the price series", () => {
    expect(
      tuesday([
        { type: "split", new: 2, held: 1 },
        { type: "cash_dividend", amount: 2 },
      ]).prices.A,
    ).toEqual(["50", "49.3", "49"]);
  });

  test("each convention rounds what it says it does, and nothing else", () => {
    const third = (convention, given, held) => tuesday([{ type: "split", new: given, held }], { convention });
    expect(third("marketvector", 3, 1).prices.A[0]).toBe("33.3333");
    expect(third("solactive", 1, 3).shares.A).toBe("3.333333");
    expect(third("plain", 1, 3).shares.A).toMatch(/^3\.3{40,}$/);
  });

  test("a split that the prices do not show gets a warning that names both causes", () => {
    expect(tuesday([{ type: "split", new: 4, held: 1 }], {}, { A: [100, 101] }).warnings).toEqual([
      "A closed at 101 against 25; its split on 2024-03-12 may be upside down, or already in the prices",
    ]);
  });
});

describe("spin-offs", () => {
  const spinOff = { type: "spin_off", otherId: "KID", new: 1, held: 2, price: 40 };

  test("the child joins at its price, which the parent loses", () => {
    expect(tuesday([spinOff])).toMatchObject({
      prices: { A: ["80", "80", "80"], KID: ["40", "40", "40"] },
      shares: { KID: "5" },
      divisors: ["2", "2", "2"],
      levels: UNMOVED,
    });
  });

  test("a child that is dropped takes its value out of the divisor", () => {
    const day = tuesday([spinOff], { treatment: { spin_off: "drop" } });
    expect(day).toMatchObject({ divisors: ["1.8", "1.8", "1.8"], levels: UNMOVED });
    expect(day.shares).toEqual({ A: "10", B: "10" });
  });

  test("a child that joins at zero counts at its own close, or at the indicative price until it has one", () => {
    const rules = { convention: "marketvector" };
    // (800 + 1,000 + 5 × 44) ÷ 2
    expect(tuesday([spinOff], rules, { A: [100, 80], KID: [undefined, 44] }).levels[0]).toBe("1010.00");
    expect(tuesday([spinOff], rules, { A: [100, 80] }).levels[0]).toBe("1000.00");
  });

  test("the child of a capped parent takes its factors, so the level does not move", () => {
    const capped = basket("shares", { A: { shares: 100, freeFloat: "0.5", capFactor: "0.2" }, B: 10 });
    const market = marketOf({
      closes: { A: [100, 80], B: [100, 100], KID: [undefined, 40] },
      actions: [spinOff],
    });
    expect(run(rulebookOf(), [capped], market)[1].levels).toEqual(UNMOVED);
  });

  test("shares of a company that is already a member add to its holding", () => {
    // 1 for 10 of B at 100 takes 10 from A, and adds one share of B.
    expect(tuesday([{ type: "stock_distribution", otherId: "B", new: 1, held: 10 }])).toMatchObject({
      prices: { A: ["90", "90", "90"] },
      shares: { B: "11" },
      levels: UNMOVED,
    });
  });

  test("Reliance opens at 2,580.00 once its child enters at 261.85, as in the Nifty 50", () => {
    expect(tuesday([{ ...spinOff, held: 1, price: "261.85" }], {}, { A: ["2841.85"] }).prices.A[0]).toBe(
      "2580",
    );
  });

  test("with no price for the child, the action is refused", () => {
    expect(() => tuesday([{ type: "spin_off", otherId: "KID", new: 1, held: 2 }])).toThrow(
      /needs a "price" for KID/,
    );
  });
});
