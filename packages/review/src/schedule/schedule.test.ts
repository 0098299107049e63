import { Calendars } from "@laspeyres/market";
import { expect, test } from "vitest";
import { rulebookWith, shipped } from "../market.fixture.js";
import { occasionsBetween } from "./occasions.js";
import { reviewSchedule } from "./review-dates.js";

const row = (id: string, month: string) => {
  const found = reviewSchedule(shipped(id), Number(month.slice(0, 4))).find((one) => one.month === month);
  return (
    found &&
    [found.selection, found.weighting, found.announcement, found.implementation]
      .map((date) => date.slice(5))
      .join(" ")
  );
};

test.each([
  ["MVDAPP", "2026-03", "02-27 03-11 03-13 03-20"],
  ["MVDAPP", "2026-06", "05-29 06-10 06-12 06-18"], // Juneteenth
  ["MVDAPP", "2027-06", "05-28 06-09 06-11 06-17"], // Memorial Day, and Juneteenth observed
  ["MVDAPP", "2026-04", undefined],
  ["BANSPI", "2026-12", "12-11 12-11 12-11 12-24"], // Christmas
  ["BANSPI", "2020-04", "04-09 04-09 04-09 04-24"], // Good Friday
  ["BCSEEI", "2026-09", "09-04 09-04 09-04 09-18"],
  ["BCSEEI", "2008-03", "03-07 03-07 03-07 03-21"], // Good Friday, but Tokyo trades
  ["BLOCK", "2026-01", "01-23 01-23 01-23 01-30"],
  ["BLOCK", "2026-10", "10-23 10-23 10-23 10-30"],
  ["DIVIDEND", "2024-06", "06-03 06-03 06-03 06-20"], // Juneteenth shuts one of its three exchanges
])("%s in %s: %s", (id, month, dates) => {
  expect(row(id, month)).toBe(dates);
});

const selection = (rule: unknown, month: number, calendars?: Calendars) =>
  reviewSchedule(
    rulebookWith({
      schedule: { months: [month], selection: rule, implementation: "40 days after selection" },
    }),
    2026,
    calendars,
  )[0]?.selection;

test.each([
  ["last friday", 5, "2026-05-29"],
  ["First Business Day", 1, "2026-01-02"],
  ["15th day", 2, "2026-02-13"],
  [{ day: "15th day", if_closed: "next" }, 2, "2026-02-17"], // a Sunday, then Presidents' Day
  ["last day of 2 months before", 1, "2025-11-28"],
  ["2 business days after the 1st thursday", 4, "2026-04-07"], // over Good Friday
  ["friday on or before the 1st friday", 5, "2026-05-01"],
  ["friday before the 1st friday", 5, "2026-04-24"],
  [{ day: "1st monday", if_closed: "next", open: ["XLON", "XTKS"] }, 5, "2026-05-07"], // Golden Week
  [{ day: "4th friday", full_day: true }, 11, "2026-11-25"], // the half day after Thanksgiving
])("%j of month %i is %s", (rule, month, date) => {
  expect(selection(rule, month)).toBe(date);
});

test("a closure at short notice moves a date", () => {
  expect(selection("1st friday", 3, new Calendars([], [{ exchange: "XNYS", date: "2026-03-06" }]))).toBe(
    "2026-03-05",
  );
});

test("a selection date that was remembered gives way to a new closure", () => {
  const rulebook = rulebookWith({
    schedule: { months: [3], selection: "1st friday", implementation: "3rd friday" },
  });
  const selectedOnThursday = (calendars) =>
    occasionsBetween(rulebook, { calendars }, "2026-03-04", "2026-03-05").map(({ month }) => month);
  expect(selectedOnThursday(new Calendars())).toEqual([]);
  expect(
    selectedOnThursday(new Calendars([], [{ exchange: rulebook.calendar, date: "2026-03-06" }])),
  ).toEqual(["2026-03"]);
});

test("dates out of order, and a year past the calendar, are errors", () => {
  const backwards = rulebookWith({
    schedule: { months: [3], selection: "3rd friday", implementation: "1st friday" },
  });
  expect(() => reviewSchedule(backwards, 2026)).toThrow(
    /implementation on 2026-03-06, before announcement on 2026-03-20/,
  );
  expect(() => reviewSchedule(shipped("BLOCK"), 2040)).toThrow(/calendar of XNYS ends on/);
});

test("a calendar of several exchanges is shut only when all are, and lasts while one is known to be open", () => {
  const calendar = new Calendars().get("XNYS+XLON");
  expect(
    ["2026-07-03", "2026-05-04", "2026-12-25", "2026-12-26"].map((date) => calendar.isOpen(date)),
  ).toEqual([true, true, false, false]);
  expect(() => calendar.isOpen("2040-01-03")).toThrow(/cannot tell/);
  expect(new Calendars().get(shipped("BCSEEI").calendar).isOpen("2028-03-17")).toBe(true);
});
