import {
  addDays,
  type Announcement,
  Calendars,
  CloseHistory,
  confirmActions,
  Decimal,
  FixHistory,
  type Instrument,
  type IsoDate,
  type Market,
  weekday,
  Withholding,
} from "@laspeyres/market";
import { eventOn } from "./events.js";
import { flotations, type Listing, secondLine } from "./listings.js";
import { Random } from "./random.js";
import { simulateResearch } from "./simulate-research.js";
import { PAIRS, VENUES } from "./venues.js";

export interface MarketSettings {
  readonly seed: number;
  /** Companies are first priced a week earlier, so that each has a close by this date whatever its holidays. */
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly companiesPerExchange: number;
  /** How many days of prices come before `from`, if not a week. Reviews look back up to 13 months. */
  readonly historyDays?: number;
  /** Scales how often corporate actions happen; 1 is lifelike. */
  readonly actionRate?: number;
}

export interface SimulatedMarket extends Market {
  readonly settings: MarketSettings;
  /** By id and date: the price at which the day's trading starts. */
  readonly opens: ReadonlyMap<string, number>;
}

const [MARKET_VOLATILITY, OWN_VOLATILITY, FX_VOLATILITY] = [0.008, 0.014, 0.004];
/** How far a second share class or an ADR strays from its issuer's first line in a day. */
const SECOND_LINE_VOLATILITY = 0.001;

interface Day {
  readonly date: IsoDate;
  readonly move: number;
}

/** Fictional companies on real calendars. The same settings always give the same market. */
export function simulateMarket(settings: MarketSettings): SimulatedMarket {
  const { seed, companiesPerExchange, actionRate = 1, historyDays = 7 } = settings;
  const dates: IsoDate[] = [];
  for (let date = addDays(settings.from, -historyDays); date <= settings.to; date = addDays(date, 1))
    dates.push(date);
  const trend = new Random(seed, "market");
  const days = dates.map((date) => ({ date, move: trend.normal() * MARKET_VOLATILITY }));
  const [calendars, closes, opens] = [new Calendars(), new CloseHistory(), new Map<string, number>()];
  const instruments = new Map<string, Instrument>();
  const announcements: Announcement[] = [];

  /** Returns each day's move, with any action taken out. */
  function trade(listing: Listing, during: readonly Day[], spunOffAt?: number): Day[] {
    const { id, venue, origin, issuer } = listing;
    const { exchange, currency, decimals } = venue;
    const tradingDays = during.filter(({ date }) => calendars.get(exchange).isOpen(date));
    if (tradingDays.length === 0) return [];
    const instrument: Instrument = {
      id,
      exchange,
      currency,
      country: listing.country ?? venue.country,
      type: listing.type ?? "common",
      name: `Simulated company ${id}`,
      ...(origin && { origin, listed: tradingDays[0]?.date }),
      ...(issuer !== undefined && { issuer }),
    };
    instruments.set(id, instrument);
    const random = new Random(seed, id);
    let price = spunOffAt ?? venue.typicalPrice * Math.exp(random.normal() / 2);
    const turnover = venue.typicalPrice * 400_000 * Math.exp(random.normal());
    const volatility = issuer === undefined ? OWN_VOLATILITY : SECOND_LINE_VOLATILITY;
    const hasActions = spunOffAt === undefined && issuer === undefined;
    return tradingDays.map(({ date, move }, index) => {
      const isEventful = hasActions && index > 0 && date > settings.from;
      const event = isEventful ? eventOn(date, price, { instrument, venue, random }, actionRate) : undefined;
      if (event) announcements.push(event.announcement);
      if (event?.child)
        trade({ id: event.child.id, venue, origin: "spin_off" }, tradingDays.slice(index), event.child.price);
      const open = event?.exPrice ?? price;
      const close = Math.max(
        open * Math.exp(move + random.normal() * volatility),
        10 ** (1 - decimals),
      ).toFixed(decimals);
      price = Number(close);
      opens.set(`${id} ${date}`, open);
      closes.set(id, date, { close, volume: ((turnover / price) * random.between(0.5, 1.5)).toFixed(0) });
      return { date, move: Math.log(price / open) };
    });
  }

  for (const venue of VENUES) {
    for (let number = 1; number <= companiesPerExchange; number++) {
      const first = { id: `${venue.exchange.slice(1)}${String(number).padStart(3, "0")}`, venue };
      const moves = trade(first, days);
      const second = secondLine(first, number);
      if (!second) continue;
      const byDate = new Map(moves.map(({ date, move }) => [date, move]));
      trade(
        second,
        dates.map((date) => ({ date, move: byDate.get(date) ?? 0 })),
      );
    }
  }
  for (const { listing, date } of flotations(
    seed,
    dates.filter((day) => day > settings.from),
    companiesPerExchange,
  ))
    trade(
      listing,
      days.filter((day) => day.date >= date),
    );
  const rates = new Map(
    VENUES.map(({ country, withholding }) => [country, { country, rate: new Decimal(withholding) }]),
  );
  const [withholding, fixes] = [new Withholding([...rates.values()]), simulateFixes(seed, dates)];
  const actions = confirmActions(announcements, instruments);
  return {
    ...simulateResearch(seed, dates, { instruments, closes, fixes, announcements }),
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
