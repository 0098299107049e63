// What `load` would write for the universe, made directly so that setting up takes seconds.
import { canonicalJson, chunks, Decimal, ONE } from "@laspeyres/market";
import { divisorOf, membersOf, RETURNS, seriesId, universe, YESTERDAY } from "./universe.js";

const ROWS_PER_RECORD = 5000;
const INDICES_PER_COMMIT = 500;

export function closesRecords(bus, stocks, date) {
  const closes = stocks.map(({ id, cents }) => ({ id, date, close: new Decimal(cents).div(100) }));
  return chunks(closes, ROWS_PER_RECORD).map((part) =>
    bus.record("prices.supplied", { standby: false, closes: part }),
  );
}

export async function loadIndices(bus, writer, size, from = "09:30") {
  const stocks = universe(size.instruments);
  const instruments = stocks.map(({ id }) => ({ id, currency: "USD", exchange: "XNYS", type: "common" }));
  await writer.commit([
    ...chunks(instruments, ROWS_PER_RECORD).map((part) =>
      bus.record("reference", { instruments: part, extensions: [], closures: [], withholding: [] }),
    ),
    ...closesRecords(bus, stocks, YESTERDAY),
  ]);
  const holdings = stocks.map(({ id, cents, shares }) => ({
    id,
    currency: "USD",
    shares: new Decimal(shares),
    freeFloat: ONE,
    capFactor: ONE,
    prices: new Array(RETURNS.length).fill(new Decimal(cents).div(100)),
    pricedFrom: YESTERDAY,
  }));
  const recordOf = (index) => {
    const id = `I${index}`;
    const numbers = RETURNS.map((_, at) => index * RETURNS.length + at);
    const members = membersOf(index, size).map((slot) => holdings[slot]);
    const rulebook = canonicalJson({
      id,
      convention: "plain",
      calendar: "XNYS",
      base: { date: YESTERDAY, level: "1000" },
      series: numbers.map((series, at) => ({ id: seriesId(series), return: RETURNS[at], currency: "USD" })),
      composition: "none.csv",
      intraday: { every: "1s", from, to: "16:00", zone: "America/New_York" },
    });
    const divisors = numbers.map((series) => new Decimal(divisorOf(series, size)));
    const definition = {
      id,
      rulebook,
      compositions: [{ date: YESTERDAY, members: members.map(({ id, shares }) => ({ id, shares })) }],
      start: { date: YESTERDAY, holdings: members, divisors, rates: [] },
      announcementsWritten: 0,
      ownShard: false,
    };
    return bus.record("rulebooks", definition, id, index % bus.layout.indexShards);
  };
  const all = Array.from({ length: size.indices }, (_, index) => index);
  for (const part of chunks(all, INDICES_PER_COMMIT)) await writer.commit(part.map(recordOf));
}
