"""Writes QuantLib's figures for a grid of bonds, which the bond arithmetic is tested against.

    pip install QuantLib==1.44 && python scripts/generate-bond-fixtures.py
"""

import itertools
import json
from pathlib import Path

import QuantLib as ql

TARGET = Path(__file__).parent.parent / "packages/market/src/bonds/quantlib.fixture.ts"
CALENDAR = ql.UnitedKingdom(ql.UnitedKingdom.Exchange)
DAY_COUNTS = ["ACT/ACT ICMA", "30/360", "30E/360", "ACT/360", "ACT/365"]
# name: issue, whole periods that the first coupon is put off by, maturity, end-of-month rule
SHAPES = {
    "regular": ("2023-06-07", 0, "2027-06-07", False),
    "short first": ("2023-08-22", 0, "2028-04-15", False),
    "long first": ("2023-02-10", 1, "2027-03-01", False),
    "month ends": ("2023-02-28", 0, "2027-02-28", True),
    "month ends, long first": ("2023-05-17", 1, "2026-09-30", True),
    "the 30th": ("2023-08-30", 0, "2026-08-30", False),
    "sinking": ("2023-01-20", 0, "2028-01-20", False),
}
# Taken in turn. The lengths have no common factor, so the choices do not move together.
EX_COUPON = [(0, "calendar"), (6, "business"), (10, "calendar"), (0, "calendar"), (3, "business")]
RATES = ["0.08", "0.00125", "0.04375", "0.115", "0.02", "0.06", "0.0333"]
YIELDS = ["0.045", "-0.006", "0.19", "0", "0.012", "0.07", "0.55", "0.03", "0.001", "0.1", "0.0625"]


def day_counter(name, end_of_month, dates):
    # Without the schedule, QuantLib takes the notional coupon before 30 September to be 30 March, not the month's end.
    icma = ql.ActualActual(ql.ActualActual.ISMA, dates) if end_of_month else ql.ActualActual(ql.ActualActual.ISMA)
    return {
        "ACT/ACT ICMA": icma,
        "30/360": ql.Thirty360(ql.Thirty360.USA if end_of_month else ql.Thirty360.BondBasis),
        "30E/360": ql.Thirty360(ql.Thirty360.European),
        "ACT/360": ql.Actual360(),
        "ACT/365": ql.Actual365Fixed(),
    }[name]


def schedule(terms, first=ql.Date()):
    issue, maturity = (ql.DateParser.parseISO(terms[name]) for name in ("issue", "maturity"))
    return ql.Schedule(issue, maturity, ql.Period(12 // (terms["frequency"] or 1), ql.Months), ql.NullCalendar(),
                       ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, terms["endOfMonth"], first)


def build(terms, rate, dates, sinking, counter):
    notionals = [100 * (1 - sum(float(part) for day, part in sinking.items() if day <= start.ISO()))
                 for start in list(dates)[:-1]]
    days = terms["exCouponDays"]
    leg = ql.FixedRateLeg(dates, counter, notionals, [float(rate)], ql.Unadjusted,
                          exCouponPeriod=ql.Period(days, ql.Days) if days else ql.Period(),
                          exCouponCalendar=CALENDAR if terms["exCouponUnit"] == "business" else ql.NullCalendar())
    return ql.Bond(terms["settlementDays"], CALENDAR, dates[0], leg)


def figures(bond, terms, counter, settlement, yearly_yield):
    rate = ql.InterestRate(float(yearly_yield), counter, ql.Compounded, terms["frequency"] or 1)
    values = [bond.accruedAmount(settlement), ql.BondFunctions.cleanPrice(bond, rate, settlement),
              *(ql.BondFunctions.duration(bond, rate, kind, settlement)
                for kind in (ql.Duration.Macaulay, ql.Duration.Modified))]
    return [settlement.ISO(), yearly_yield, *(round(value, 12) for value in values)]


def describe(number, day_count, shape, frequency, yields):
    issue, delay, maturity, end_of_month = SHAPES[shape]
    # QuantLib gives a sinking payment to a buyer who is ex-coupon; we give it to whoever gets the coupon.
    ex_days, ex_unit = EX_COUPON[number % 5 if frequency and shape != "sinking" else 0]
    terms = {"frequency": frequency, "issue": issue, "maturity": maturity, "endOfMonth": end_of_month,
             "dayCount": day_count, "exCouponDays": ex_days, "exCouponUnit": ex_unit, "settlementDays": number % 4}
    # QuantLib pays every coupon by its days, which under 30/360 differs from equal coupons around February.
    if day_count.startswith("30") and maturity[8:] >= "28":
        terms["equalCoupons"] = False
    dates = schedule(terms)
    if delay:
        terms["firstCoupon"] = dates[1 + delay].ISO()
        dates = schedule(terms, dates[1 + delay])
    rate = RATES[number % 7] if frequency else "0"
    sinking = {dates[2].ISO(): "0.25", dates[3].ISO(): "0.125"} if shape == "sinking" else {}
    counter = day_counter(day_count, end_of_month, dates)
    bond = build(terms, rate, dates, sinking, counter)
    trade = CALENDAR.adjust(dates[2] - 12 + number % 11)
    settlements = [dates[0] + (dates[1] - dates[0]) // 3, dates[1] - 2, dates[2], bond.settlementDate(trade),
                   ql.Date.endOfMonth(dates[2] + 1), dates[len(dates) - 1] - 3]
    return {"name": f"{day_count}, {frequency} a year, {shape}", "terms": terms, "rate": rate, "sinking": sinking,
            "trade": [trade.ISO(), bond.settlementDate(trade).ISO()],
            "points": [figures(bond, terms, counter, day, next(yields)) for day in settlements]}


def main():
    grid = [(day_count, shape, frequency) for day_count in DAY_COUNTS for shape in SHAPES
            for frequency in {"regular": (0, 1, 2, 12), "month ends": (2, 4, 12)}.get(shape, (1, 2, 4))]
    yields = itertools.cycle(YIELDS)
    lines = [json.dumps(describe(number, *cell, yields), separators=(",", ":")) for number, cell in enumerate(grid)]
    TARGET.write_text(
        f"// Generated by scripts/generate-bond-fixtures.py with QuantLib {ql.__version__}. Do not edit.\n"
        'import type { ReferenceBond } from "./bond.fixture.js";\n\n'
        "// prettier-ignore\nexport const QUANTLIB_BONDS: readonly ReferenceBond[] = [\n" + ",\n".join(lines) + ",\n];\n")


main()
