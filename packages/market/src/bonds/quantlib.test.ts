import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import { bond, instalments, LONDON } from "./bond.fixture.js";
import { accruedAtSettlement, settlementDate, valueAtPrice, valueAtYield } from "./index.js";
import { QUANTLIB_BONDS } from "./quantlib.fixture.js";

/** QuantLib works in binary floating point, and its figures are kept to 12 decimals. */
const TOLERANCE = 1e-10;

test.each(QUANTLIB_BONDS)("$name: agrees with QuantLib", ({ terms: given, rate, sinking, trade, points }) => {
  const terms = bond({ ...given, couponRate: new Decimal(rate), sinking: instalments(sinking) });
  expect(settlementDate(terms, LONDON, trade[0])).toBe(trade[1]);
  for (const [settlement, yearlyYield, accrued, clean, macaulay, modified] of points) {
    const value = valueAtYield(terms, LONDON, settlement, new Decimal(yearlyYield));
    const differences = {
      accrued: accruedAtSettlement(terms, LONDON, settlement).minus(accrued),
      clean: value.clean.minus(clean),
      macaulay: value.macaulayDuration.minus(macaulay),
      modified: value.modifiedDuration.minus(modified),
      yield: valueAtPrice(terms, LONDON, settlement, new Decimal(clean)).yield.minus(yearlyYield),
    };
    for (const [name, difference] of Object.entries(differences))
      expect(difference.abs().toNumber(), `${name} on ${settlement}`).toBeLessThan(TOLERANCE);
  }
});
