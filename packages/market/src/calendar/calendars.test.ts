import { expect, test } from "vitest";
import { formatTime } from "../dates.js";
import { Calendars } from "./calendars.js";

const shipped = new Calendars();
const hours = (calendars, exchange, date) =>
  calendars
    .get(exchange)
    .session(date)
    ?.periods.map(({ openMs, closeMs }) =>
      [openMs, closeMs].map((ms) => formatTime(ms).slice(11, 16)).join("-"),
    );

const CIRCA5000_ANNEX_A =
  "XASX BMEX XMIL XETR XAMS XBRU XDUB XLIS XOSL XPAR XHKG XKRX XKOS XLON XCSE XHEL XNAS XSTO XNYS XASE ARCX XSWX ROCO XTAI XTAE XJPX XTSE XTSX";
const OTHER_COINSHARES_COUNTRIES = "XWBO BVMF XNZE XTKS XMAD";

test.each(`${CIRCA5000_ANNEX_A} ${OTHER_COINSHARES_COUNTRIES}`.split(" "))(
  "%s is covered from 2000 to 2030",
  (exchange) => {
    expect(shipped.get(exchange)).toMatchObject({ from: "2000-01-01", through: "2030-12-31" });
    expect(shipped.get(exchange).isOpen("2024-03-12")).toBe(true);
    expect(shipped.get(exchange).isOpen("2024-03-16")).toBe(false);
  },
);

test.each([
  ["XNYS", "2024-11-27", ["14:30-21:00"]],
  ["XNYS", "2024-11-28", undefined],
  ["XNYS", "2024-11-29", ["14:30-18:00"]],
  ["XNAS", "2025-01-09", undefined],
  ["XNYS", "2026-03-09", ["13:30-20:00"]],
  ["XLON", "2026-03-09", ["08:00-16:30"]],
  ["XJPX", "2024-11-01", ["00:00-02:30", "03:30-06:00"]],
  ["XJPX", "2024-11-05", ["00:00-02:30", "03:30-06:30"]],
])("%s on %s trades %j UTC", (exchange, date, expected) =>
  expect(hours(shipped, exchange, date)).toEqual(expected),
);

test("Tel Aviv trades on Sundays before 2026-01-05, and on Fridays after", () => {
  const open = ["2026-01-02", "2025-12-28", "2026-01-09", "2026-01-11"].map((date) =>
    shipped.get("XTAE").isOpen(date),
  );
  expect(open).toEqual([false, true, true, false]);
});

test("only a day shorter than its weekday's usual one is an early close", () => {
  expect(shipped.get("XNYS").session("2024-11-29").earlyClose).toBe(true);
  expect(shipped.get("XTAE").session("2026-01-16").earlyClose).toBe(false);
});

test("a date past the coverage is an error that names the way out", () => {
  expect(shipped.get("XSES").isOpen("2026-12-31")).toBe(true);
  expect(() => shipped.get("XSES").next("2026-12-31")).toThrow(/XSES ends on 2026-12-31.*calendars\.csv/);
  expect(shipped.get("XSES").next("2026-12-31", "2026-12-31")).toBeUndefined();
  expect(() => shipped.get("XBOM")).toThrow(/XBOM.*calendars\.csv/);
});

test("a user can extend a calendar, close a day, shorten one, and add an exchange that follows another", () => {
  const calendars = new Calendars(
    [
      { exchange: "XSES", through: "2027-12-31" },
      { exchange: "XNEW", like: "XSES" },
    ],
    [
      { exchange: "XSES", date: "2027-01-01" },
      { exchange: "XTKS", date: "2024-11-05", close: "11:00" },
    ],
  );
  expect(calendars.get("XNEW").next("2026-12-31")).toBe("2027-01-04");
  expect(hours(calendars, "XJPX", "2024-11-05")).toEqual(["00:00-02:00"]);
});

test.each([
  ["XNGS XNMS XNCM", "2025-07-04"],
  ["NEOE XCNQ", "2025-07-01"],
  ["AIMX", "2025-08-25"],
  ["MTAA", "2025-08-15"],
  ["XMSM", "2025-05-05"],
])("%s keep the national holiday of %s", (exchanges, holiday) => {
  for (const exchange of exchanges.split(" ")) {
    const calendar = new Calendars().get(exchange);
    expect([calendar.isOpen(holiday), calendar.isOpen("2025-07-08")]).toEqual([false, true]);
  }
});
