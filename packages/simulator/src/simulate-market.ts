import {
  addDays,
  type Announcement,
  Calendars,
  CloseHistory,
  confirmActions,
  Decimal,
  emptyResearch,
  FixHistory,
  type Instrument,
  type IsoDate,
  type Market,
  weekday,
  Withholding,
} from "@laspeyres/market";
import { eventOn } from "./events.js";
import { Random } from "./random.js";
import { PAIRS, type Venue, VENUES } from "./venues.js";

export interface MarketSettings {
  readonly seed: number;
  /** Companies are first priced a week earlier, so that each has a close by this date whatever its holidays. */
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly companiesPerExchange: number;
  /** Scales how often corporate actions happen; 1 is lifelike. */
  readonly actionRate?: number;
}

export interface SimulatedMarket extends Market {
  readonly settings: MarketSettings;
  /** By id and date: the price at which the day's trading starts. */
  readonly opens: ReadonlyMap<string, number>;
}

const [MARKET_VOLATILITY, OWN_VOLATILITY, FX_VOLATILITY] = [0.008, 0.014, 0.004];

/** Fictional companies on real calendars. The same settings always give the same market. */
export function simulateMarket(settings: MarketSettings): SimulatedMarket {
  const { seed, companiesPerExchange, actionRate = 1 } = settings;
  const dates: IsoDate[] = [];
  for (let date = addDays(settings.from, -7); date <= settings.to; date = addDays(date, 1)) dates.push(date);
  const trend = new Random(seed, "market");
  const days = dates.map((date) => ({ date, move: trend.normal() * MARKET_VOLATILITY }));
  const [calendars, closes, opens] = [new Calendars(), new CloseHistory(), new Map<string, number>()];
  const instruments = new Map<string, Instrument>();
  const announcements: Announcement[] = [];

  function trade(id: string, venue: Venue, tradingDays: typeof days, spunOffAt?: number): void {
    const { exchange, currency, country, decimals } = venue;
    const listing =
      spunOffAt === undefined ? {} : ({ origin: "spin_off", listed: tradingDays[0]?.date } as const);
    const instrument: Instrument = {
      id,
      exchange,
      currency,
      country,
      type: "common",
      name: `Simulated company ${id}`,
      ...listing,
    };
    instruments.set(id, instrument);
    const random = new Random(seed, id);
    let price = spunOffAt ?? venue.typicalPrice * Math.exp(random.normal() / 2);
    const turnover = venue.typicalPrice * 400_000 * Math.exp(random.normal());
    for (const [index, { date, move }] of tradingDays.entries()) {
      const isEventful = index > 0 && date > settings.from && spunOffAt === undefined;
      const event = isEventful ? eventOn(date, price, { instrument, venue, random }, actionRate) : undefined;
      if (event) announcements.push(event.announcement);
      if (event?.child) trade(event.child.id, venue, tradingDays.slice(index), event.child.price);
      const open = event?.exPrice ?? price;
      const close = Math.max(
        open * Math.exp(move + random.normal() * OWN_VOLATILITY),
        10 ** (1 - decimals),
      ).toFixed(decimals);
      price = Number(close);
      opens.set(`${id} ${date}`, open);
      closes.set(id, date, { close, volume: ((turnover / price) * random.between(0.5, 1.5)).toFixed(0) });
    }
  }

  for (const venue of VENUES) {
    const tradingDays = days.filter(({ date }) => calendars.get(venue.exchange).isOpen(date));
    for (let number = 1; number <= companiesPerExchange; number++) {
      trade(`${venue.exchange.slice(1)}${String(number).padStart(3, "0")}`, venue, tradingDays);
    }
  }
  const rates = new Map(
    VENUES.map(({ country, withholding }) => [country, { country, rate: new Decimal(withholding) }]),
  );
  const [withholding, fixes] = [new Withholding([...rates.values()]), simulateFixes(seed, dates)];
  const actions = confirmActions(announcements, instruments);
  return {
    ...emptyResearch(),
    settings,
    instruments,
    calendars,
    withholding,
    closes,
    opens,
    fixes,
    announcements,
    actions,
  };
}

function simulateFixes(seed: number, dates: readonly IsoDate[]): FixHistory {
  const fixes = new FixHistory();
  for (const { base, quote, typicalRate, decimals } of PAIRS) {
    const random = new Random(seed, base + quote);
    let rate = typicalRate;
    for (const date of dates.filter((day) => weekday(day) <= 5)) {
      rate *= Math.exp(random.normal() * FX_VOLATILITY);
      fixes.set({ date, base, quote, rate: new Decimal(rate.toFixed(decimals)) });
    }
  }
  return fixes;
}
