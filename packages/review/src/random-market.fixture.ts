import { type Action, Decimal, type Market } from "@laspeyres/market";
import { datesBetween, many, marketOf, split, type Stock } from "./market.fixture.js";

/** A number from 0 to 1 that depends only on its keys, so that a shorter market is a longer one cut off. */
function noise(...keys: number[]): number {
  let hash = 0x9e3779b9;
  for (const key of keys) {
    hash = Math.imul(hash ^ key, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return (hash >>> 0) / 2 ** 32;
}

const VENUES = [
  { exchange: "XNYS", currency: "USD" },
  { exchange: "XNAS", currency: "USD" },
  { exchange: "XLON", currency: "GBX" },
  { exchange: "XETR", currency: "EUR" },
  { exchange: "XJPX", currency: "JPY" },
];
const PER_DOLLAR = { GBP: 0.8, EUR: 0.9, JPY: 150 };
const UNITS: Record<string, number> = { USD: 1, GBX: 80, EUR: 0.9, JPY: 150 };

/** A market with all that the shipped rulebooks read: moving prices and rates, splits, IPOs and changing scores. */
export function randomMarket(count: number, from: string, to: string): Market {
  const dates = datesBetween(from, to);
  const dayOf = new Map(dates.map((date, day) => [date, day]));
  const actions: Action[] = [];
  const stocks = many("R", count, (number): Omit<Stock, "id"> => {
    const venue = VENUES[number % VENUES.length];
    const splitDay = number % 4 === 0 ? Math.floor(noise(number, 1) * 1200) + 1 : Infinity;
    const splitDate = dates[splitDay];
    if (splitDate !== undefined) actions.push(split(`R${String(number).padStart(2, "0")}`, splitDate, 2, 1));
    const price = (date: string) => {
      const day = dayOf.get(date) ?? 0;
      const dollars = 40 * Math.exp(0.6 * Math.sin(day / 120 + number) + 0.02 * noise(number, day));
      return ((dollars * (UNITS[venue?.currency ?? ""] ?? 1)) / (day >= splitDay ? 2 : 1)).toFixed(2);
    };
    const listed = new Date(Date.parse(from) + (300 + Math.floor(noise(number, 2) * 900)) * 864e5)
      .toISOString()
      .slice(0, 10);
    return {
      ...venue,
      ...(number % 10 === 5 ? { origin: "ipo", listed } : {}),
      price,
      volume: (date) => Math.round(2e5 + 1e6 * noise(number, dayOf.get(date) ?? 0, 3)),
    };
  });
  const market = marketOf(stocks, { from, to, actions });
  dates.forEach((date, day) => {
    for (const [quote, rate] of Object.entries(PER_DOLLAR))
      market.fixes.set({
        date,
        base: "USD",
        quote,
        rate: new Decimal((rate * (1 + 0.05 * Math.sin(day / 50))).toFixed(5)),
      });
    if (day % 100 === 0)
      stocks.forEach(({ id }, number) =>
        research(market, id, date, (key) => noise(number, day, key), noise(number, 4)),
      );
  });
  market.parameters.set({ date: from, index: "BLOCK", name: "indexed_assets", value: new Decimal(1e9) });
  return market;
}

function research(
  market: Market,
  id: string,
  date: string,
  draw: (key: number) => number,
  size: number,
): void {
  const values = {
    shares: Math.round(1e7 * 100 ** size),
    free_float: (0.3 + 0.7 * draw(1)).toFixed(3),
    thematic_revenue: draw(2).toFixed(2),
    impact_net: Math.round(90 * draw(3)),
    impact_positive: 50,
    impact_negative: 10,
    stayaway: draw(4) < 0.05,
    sanctioned: false,
    digital_revenue: (0.35 + 0.65 * draw(5)).toFixed(2),
    digital_potential: false,
    blockchain_score: Math.ceil(5 * draw(6)),
    sector: `sector ${Math.floor(8 * draw(7))}`,
    dividend_yield: (0.06 * draw(8)).toFixed(4),
  };
  for (const [name, value] of Object.entries(values))
    market.attributes.set({ date, id, name, value: String(value) });
  const [aum, netFlow] = [
    new Decimal(Math.round(1e9 * draw(9))),
    new Decimal(Math.round(1e8 * (draw(10) - 0.5))),
  ];
  market.products.set({ date, id, product: `${id}x2`, leverage: new Decimal(2), aum, netFlow });
}
