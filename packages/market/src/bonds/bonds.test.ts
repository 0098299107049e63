import { describe, expect, test } from "vitest";
import { addDays } from "../dates.js";
import { Decimal } from "../decimal.js";
import { InputError } from "../input-error.js";
import { bond, instalments, LONDON, WEEKDAYS } from "./bond.fixture.js";
import {
  accruedAtSettlement,
  accruedAtTrade,
  type BondPayment,
  type BondTerms,
  cashFlows,
  checkBondTerms,
  dirtyPrice,
  outstandingFraction,
  paymentsGoingEx,
  valueAtPrice,
  valueAtYield,
} from "./index.js";

const describePayment = ({ type, exDate, amount }: BondPayment) => `${exDate} ${type} ${amount.toString()}`;

describe("the 8% gilt of 2021, GB0009997999, from QuantLib's tests", () => {
  const gilt = bond({
    couponRate: new Decimal("0.08"),
    issue: "1996-02-29",
    firstCoupon: "1996-06-07",
    maturity: "2021-06-07",
    dayCount: "ACT/ACT ICMA",
    exCouponDays: 6,
    exCouponUnit: "business",
    settlementDays: 1,
  });

  test.each([
    ["2013-05-29", "3.8021978"],
    ["2013-05-30", "-0.1758242"],
    ["2013-05-31", "-0.1538462"],
    ["2013-06-07", "0.0000000"],
  ])("settling on %s, it has accrued %s", (settlement, accrued) => {
    expect(accruedAtSettlement(gilt, LONDON, settlement).toFixed(7)).toBe(accrued);
  });

  test("a trade on the 29th settles on the 30th, so the coupon goes ex on the 29th", () => {
    expect(accruedAtTrade(gilt, LONDON, "2013-05-29").toFixed(7)).toBe("-0.1758242");
    expect(paymentsGoingEx(gilt, LONDON, "2013-05-28", "2013-05-29").map(describePayment)).toEqual([
      "2013-05-29 coupon 4",
    ]);
    expect(paymentsGoingEx(gilt, LONDON, "2013-05-29", "2013-11-01")).toEqual([]);
  });

  test("only a clean quote has the accrued interest added", () => {
    const price = new Decimal(103);
    expect(dirtyPrice(gilt, LONDON, "2013-05-28", price).toFixed(7)).toBe("106.8021978");
    expect(dirtyPrice({ ...gilt, quote: "dirty" }, LONDON, "2013-05-28", price).toString()).toBe("103");
  });

  test("a bond that outlives the calendar is valued to the calendar's last weeks", () => {
    const long = { ...gilt, maturity: "2061-06-07" };
    // 3 of the 182 days from 2030-12-07.
    expect(accruedAtTrade(long, LONDON, "2030-12-09").toNumber()).toBeCloseTo((4 * 3) / 182, 12);
    expect(paymentsGoingEx(long, LONDON, "2030-12-09", "2030-12-10")).toEqual([]);
    expect(valueAtYield(long, LONDON, "2030-12-07", new Decimal("0.08")).clean.toFixed(12)).toBe(
      "100.000000000000",
    );
  });
});

describe("the 9.5% Treasury note of 1995, from 31 CFR 356, Appendix B, II.D", () => {
  const note = bond({
    couponRate: new Decimal("0.095"),
    issue: "1985-11-15",
    maturity: "1995-11-15",
    dayCount: "ACT/ACT ICMA",
  });
  const at = (yearlyYield: string) =>
    valueAtYield(note, WEEKDAYS, "1985-11-29", new Decimal(yearlyYield), "treasury");

  test("at 9.54% it has the published accrued interest and price", () => {
    expect(accruedAtSettlement(note, WEEKDAYS, "1985-11-29").toFixed(6)).toBe("0.367403");
    expect(at("0.0954").clean.toFixed(6)).toBe("99.730918");
  });

  test.each([
    ["clean", "99.730918"],
    ["dirty", "100.098321"],
  ] as const)("its %s price %s gives 9.54%", (quote, price) => {
    const value = valueAtPrice({ ...note, quote }, WEEKDAYS, "1985-11-29", new Decimal(price), "treasury");
    expect(value.yield.toFixed(8)).toBe("0.09540000");
    expect(value.clean.toFixed(6)).toBe("99.730918");
  });

  test("its modified duration is the slope of its price", () => {
    const slope = at("0.09539999").dirty.minus(at("0.09540001").dirty).div("0.00000002");
    expect(at("0.0954").modifiedDuration.toFixed(10)).toBe(slope.div(at("0.0954").dirty).toFixed(10));
  });
});

describe("a sinking bond with 10 ex-coupon days that settles in 2", () => {
  const sinker = bond({
    issue: "2024-03-15",
    exCouponDays: 10,
    settlementDays: 2,
    sinking: instalments({ "2025-03-15": "0.2", "2025-09-15": "0.4" }),
  });
  const payments = [
    "2024-09-03 coupon 3",
    "2025-03-03 coupon 3",
    "2025-03-03 sinking_payment 20",
    "2025-09-03 coupon 3",
    "2025-09-03 sinking_payment 50", // 0.4 of the 0.8 that is left
    "2026-03-03 coupon 3",
    "2026-03-12 redemption 100", // Thursday's trades settle after Sunday the 15th
  ];

  test("has each payment once, on its ex-date, whether asked daily or for its whole life", () => {
    expect(paymentsGoingEx(sinker, WEEKDAYS, "2024-01-01", "2027-01-01").map(describePayment)).toEqual(
      payments,
    );
    for (let date = "2024-01-01"; date < "2026-06-01"; date = addDays(date, 1)) {
      const today = paymentsGoingEx(sinker, WEEKDAYS, addDays(date, -1), date).map(describePayment);
      expect(today).toEqual(payments.filter((payment) => payment.startsWith(date)));
    }
  });

  test.each([
    ["2025-03-04", "1"],
    ["2025-03-05", "0.8"],
    ["2025-09-15", "0.4"],
    ["2026-03-14", "0.4"],
    ["2026-03-15", "0"],
  ])("settling on %s buys %s of the face value", (settlement, fraction) => {
    expect(outstandingFraction(sinker, WEEKDAYS, settlement).toString()).toBe(fraction);
  });

  test.each([
    ["2025-03-04", 3 + 20 + 2.4 + 40 + 1.2 + 40],
    ["2025-03-05", (2.4 + 40 + 1.2 + 40) / 0.8],
    ["2026-03-05", 100],
  ])("at no yield, settling on %s costs the flows to come, %d", (settlement, dirty) => {
    expect(valueAtYield(sinker, WEEKDAYS, settlement, new Decimal(0)).dirty.toNumber()).toBeCloseTo(
      dirty,
      12,
    );
  });
});

test.each<[Partial<BondTerms>, number[]]>([
  [{ dayCount: "30E/360" }, [3, 3]],
  [{ dayCount: "30E/360", equalCoupons: false }, [(6 * 178) / 360, (6 * 182) / 360]],
  [{ dayCount: "ACT/365" }, [(6 * 181) / 365, (6 * 184) / 365]],
  [{ dayCount: "ACT/365", equalCoupons: true }, [3, 3]],
  [{ dayCount: "ACT/365", equalCoupons: true, issue: "2025-01-01" }, [(6 * 58) / 365, 3]],
])("with %j, the coupons of February and August are %j", (changes, coupons) => {
  const flows = cashFlows(bond({ issue: "2024-08-31", maturity: "2025-08-31", ...changes }));
  expect(flows.map(({ date }) => date)).toEqual(["2025-02-28", "2025-08-31"]);
  expect(flows.map(({ coupon }) => coupon.toFixed(10))).toEqual(coupons.map((coupon) => coupon.toFixed(10)));
});

test("a zero-coupon bond pays only its redemption, and two years before it 64 yields 25%", () => {
  const zero = bond({ frequency: 0, couponRate: new Decimal(0) });
  expect(paymentsGoingEx(zero, WEEKDAYS, "2023-01-01", "2027-01-01").map(describePayment)).toEqual([
    "2026-03-15 redemption 100",
  ]);
  const value = valueAtPrice(zero, WEEKDAYS, "2024-03-15", new Decimal(64));
  expect([value.yield, value.macaulayDuration, value.modifiedDuration].map(Number)).toEqual([0.25, 2, 1.6]);
});

test.each<[string, string, string, Partial<BondTerms>?]>([
  ["2026-03-15", "100", "has no yield or duration"],
  ["2023-03-14", "100", "has no yield or duration"],
  ["2024-03-15", "0", "no yield gives the clean price 0"],
  ["2026-03-14", "1", "no yield gives the clean price 1"],
  ["2026-03-30", "99", "no yield gives", { maturity: "2026-03-31", dayCount: "30E/360" }],
])("settling on %s at %s is refused", (settlement, price, cause, changes) => {
  expect(() => valueAtPrice(bond(changes), WEEKDAYS, settlement, new Decimal(price))).toThrow(cause);
});

test.each<[string, Partial<BondTerms>]>([
  ["write 5% as 0.05", { couponRate: new Decimal(5) }],
  ["the coupon rate -0.01", { couponRate: new Decimal("-0.01") }],
  ["means no coupons", { frequency: 0 }],
  ["2026-02-30 is not a date", { maturity: "2026-02-30" }],
  ["is not after the issue date", { maturity: "2023-03-15" }],
  ["first coupon 2023-03-15 is not after", { firstCoupon: "2023-03-15" }],
  ["(2023-09-15 is)", { firstCoupon: "2023-09-01" }],
  ["settlement days, -1,", { settlementDays: -1 }],
  ["ex-coupon days, 28, are not a whole number from 0 to 27", { frequency: 12, exCouponDays: 28 }],
  ["not on a coupon date, such as 2024-09-15", { sinking: instalments({ "2024-09-01": "0.5" }) }],
  ["is 25, not a fraction", { sinking: instalments({ "2024-09-15": "25" }) }],
  ["leaves nothing", { sinking: instalments({ "2024-09-15": "0.5", "2025-09-15": "0.5" }) }],
  ["add up to 0.9 of", { sinking: instalments({ "2024-09-15": "0.5", "2026-03-15": "0.4" }) }],
])("terms are refused with: %s", (cause, changes) => {
  expect(() => checkBondTerms(bond(changes))).toThrow(cause);
  expect(() => accruedAtSettlement(bond(changes), WEEKDAYS, "2024-01-02")).toThrow(InputError);
});
