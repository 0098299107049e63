import fc from "fast-check";
import { expect, test } from "vitest";
import { ActionSchedule } from "./actions/action-schedule.js";
import { endsListing } from "./actions/action.js";
import { CloseHistory } from "./closes.js";
import { DatedSeries } from "./dated-series.js";
import { addDays, daysBetween, weekday } from "./dates.js";
import { approximate, APPROXIMATION_STEPS, isEqual, timesFactor } from "./decimal-digits.js";
import { Decimal, ONE, round, ZERO } from "./decimal.js";
import { pack, unpack, unpackDecimal, unpackFloat, unpackFloats } from "./packed-number.js";
import { product, ProductSum } from "./product-sum.js";
import { quotient } from "./quotient.js";

const check = (...parts) => fc.assert(fc.property(...parts), { numRuns: 500 });
const fieldsOf = ({ d, e, s }) => ({ d, e, s });

/** Long runs of 0 and 9, and a 5 among them, make the carries and the ties. */
const digits = (maxRuns) =>
  fc
    .array(fc.tuple(fc.constantFrom(..."0099551234678"), fc.constantFrom(1, 1, 1, 1, 2, 6, 7, 13, 24)), {
      minLength: 1,
      maxLength: maxRuns,
    })
    .map((runs) => runs.map(([digit, count]) => digit.repeat(count)).join(""));
const decimal = (maxDigits, maxPower) =>
  fc
    .tuple(digits(12), fc.integer({ min: -maxPower, max: maxPower }))
    .map(([text, power]) => new Decimal(`0.${text.slice(0, maxDigits)}e${power}`));
const signed = fc.tuple(decimal(90, 99), fc.boolean()).map(([value, flip]) => (flip ? value.neg() : value));

test.each([
  ["prices and shares", decimal(8, 5), decimal(50, 12)],
  ["long numbers", decimal(60, 30), decimal(60, 30)],
  ["any numbers", signed, signed],
])("products and their sum have the digits that decimal.js gives, for %s", (_, left, right) => {
  check(fc.array(fc.tuple(left, right), { maxLength: 8 }), (terms) => {
    const sum = new ProductSum();
    let total = ZERO;
    for (const [one, other] of terms) {
      sum.add(one, other);
      total = total.plus(one.times(other));
      expect(fieldsOf(product(one, other))).toEqual(fieldsOf(one.times(other)));
    }
    expect(fieldsOf(sum.total)).toEqual(fieldsOf(total));
  });
});

test.each([
  [`${"9".repeat(50)}.5`, `1${"0".repeat(50)}`],
  [`${"9".repeat(50)}.4999`, "9".repeat(50)],
  [`0.${"9".repeat(50)}5`, "1"],
  [`0.${"1".repeat(50)}5`, `0.${"1".repeat(49)}2`],
])("a product of %s is rounded half up at the 50th digit", (value, expected) => {
  const sum = new ProductSum();
  sum.add(new Decimal(value), ONE);
  expect(sum.total.toFixed()).toBe(expected);
});

test("a quotient has the digits that decimal.js gives", () => {
  check(
    fc.oneof(decimal(52, 20), signed),
    fc.oneof(decimal(10, 9), decimal(3, 3), decimal(70, 20), signed),
    (value, divisor) => {
      expect(fieldsOf(quotient(value, divisor))).toEqual(fieldsOf(value.div(divisor)));
    },
  );
});

test("so has one that is whole or just beside it, where a word is hardest to estimate", () => {
  check(decimal(25, 9), decimal(24, 9), fc.constantFrom(0, 1, -1), (whole, divisor, side) => {
    const exact = whole.times(divisor);
    const value = exact.plus(`${side}e${exact.e - 49}`);
    expect(fieldsOf(quotient(value, divisor))).toEqual(fieldsOf(value.div(divisor)));
  });
});

test("decimals are equal when decimal.js says so", () => {
  const values = ["0", "-0", "1", "-1", "10000000", "1.5", "1.50", "1.6", "1.50000001", "NaN", "Infinity"];
  for (const left of values.map((text) => new Decimal(text)))
    expect(values.filter((text) => isEqual(left, new Decimal(text)))).toEqual(
      values.filter((text) => left.eq(text)),
    );
});

test("steps that are skipped would have changed nothing", () => {
  const nearFifty = fc
    .tuple(fc.integer({ min: 48, max: 52 }), fc.nat(7))
    .map(([count, power]) => new Decimal(`0.${"3".repeat(count)}e${power}`));
  const factor = fc.constantFrom("1", "-1", "10000000", "0.0000001", "1.5").map((text) => new Decimal(text));
  check(fc.oneof(signed, nearFifty), factor, fc.nat(45), (value, by, decimals) => {
    expect([timesFactor(value, by), quotient(value, by), round(value, decimals)].map(fieldsOf)).toEqual(
      [value.times(by), value.div(by), value.toSignificantDigits(40).toDecimalPlaces(decimals)].map(fieldsOf),
    );
  });
});

test("an approximation is within its stated roundings, or is NaN", () => {
  check(decimal(60, 40), (value) => {
    const float = approximate(value);
    if (Number.isNaN(float)) return expect(value.e).toBeLessThan(-100);
    const error = new Decimal(float.toExponential(60)).minus(value).abs();
    expect(error.lte(value.times(APPROXIMATION_STEPS).div(2 ** 53))).toBe(true);
  });
});

test("a packed number comes back as the same text, decimal and float", () => {
  const part = fc.stringMatching(/^[0-9]{1,9}$/);
  const written = fc.oneof(
    part,
    fc.tuple(part, part).map((parts) => parts.join(".")),
    fc.constantFrom("1e3", ".5", "5.", "-2", "0.00"),
  );
  check(written, (text) => {
    const packed = pack(text);
    expect([unpack(packed), fieldsOf(unpackDecimal(packed)), unpackFloat(packed, Infinity)]).toEqual([
      text,
      fieldsOf(new Decimal(text)),
      Number(text),
    ]);
    if (new Decimal(text).decimalPlaces() > 4) expect(unpackFloat(packed, 4)).toBeNaN();
    const floats = new Float64Array(1);
    unpackFloats([packed], 4, floats);
    expect(floats[0]).toBe(unpackFloat(packed, 4));
  });
});

test("closes in columns answer as plain dated series do, in any order of changes and questions", () => {
  const IDS = ["A", "B", "C"];
  const DATES = Array.from({ length: 8 }, (_, day) => `2024-01-1${day}`);
  const date = fc.constantFrom(...DATES);
  const price = fc.record({
    close: fc.constantFrom("1.50", "7", "007"),
    volume: fc.constantFrom(undefined, "0", "12"),
  });
  const kinds = fc.constantFrom("set", "run", "latest", "between", "match", "forget");
  const step = fc.tuple(kinds, fc.constantFrom(...IDS), date, date, price);
  check(fc.array(step, { size: "medium", maxLength: 30 }), (steps) => {
    const closes = new CloseHistory();
    const all = new Map(IDS.map((id) => [id, new DatedSeries()]));
    const answers = steps.flatMap(([kind, id, one, other, row]) => {
      const series = all.get(id);
      // Runs of days are what lets columns share their dates.
      const run = DATES.filter((day) => day >= one && day <= other);
      if (kind === "set" || kind === "run")
        return (kind === "set" ? [one] : run).map((day) => [closes.set(id, day, row), series.set(day, row)]);
      if (kind === "between") return [[closes.between(id, one, other), series.between(one, other)]];
      if (kind === "forget")
        return [[closes.forgetBefore(one), all.forEach((each) => each.forgetBefore(one))]];
      if (kind === "match") {
        return IDS.map((each) => {
          const dates = all.get(each).between("", "~");
          const count = [...run, "none"].findIndex((day, at) => dates[at]?.date !== day);
          return [closes.column(each)?.countMatching(0, run, 0) ?? 0, count];
        });
      }
      const last = series.latest(one);
      return [[closes.latest(id, one), last && { date: last.date, price: new Decimal(last.value.close) }]];
    });
    answers.push(...IDS.map((id) => [closes.between(id, "", "~"), all.get(id).between("", "~")]));
    expect(JSON.stringify(answers.map(([found]) => found))).toBe(
      JSON.stringify(answers.map(([, plain]) => plain)),
    );
  });
});

test("a schedule's endings are those among all its actions, after any change", () => {
  const exDate = fc.constantFrom("2024-01-10", "2024-01-11", "2024-01-12");
  const type = fc.constantFrom("delisting", "bankruptcy", "suspension");
  const action = fc.option(fc.record({ id: fc.constantFrom("A", "B"), type, exDate }), { nil: undefined });
  check(fc.array(fc.tuple(fc.constantFrom("x", "y", "z"), action, exDate)), (steps) => {
    const schedule = new ActionSchedule();
    for (const [key, one, through] of steps) {
      schedule.set(key, one);
      expect(schedule.endings(through)).toEqual(schedule.between("", through).filter(endsListing));
    }
  });
});

test("remembered dates are the calendar's, before 1970 too", () => {
  check(fc.integer({ min: -60_000, max: 60_000 }), (days) => {
    const moment = new Date(Date.UTC(1970, 0, 1 + days));
    const date = moment.toISOString().slice(0, 10);
    expect([addDays("1970-01-01", days), daysBetween("1970-01-01", date), weekday(date)]).toEqual([
      date,
      days,
      moment.getUTCDay() || 7,
    ]);
  });
});
