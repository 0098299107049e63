import { at, type Composition, InputError, type IsoDate, type MarketData } from "@laspeyres/market";
import type { Rulebook } from "@laspeyres/rulebooks";
import { closeDay, type Closing } from "./close.js";
import { launch, rebase } from "./launch.js";
import type { JournalEntry } from "./journal.js";
import { QuietStretch } from "./quiet/quiet-stretch.js";
import { dueComposition, roll } from "./roll.js";
import { type ClosedDay, type Guidance, type Member, withoutCash } from "./state.js";

/** One calculation day: the roll into it, and its close. */
export interface Day extends Closing {
  readonly journal: readonly JournalEntry[];
  /** Who is in the index. On a quiet day, `closed.holdings` are made only if they are read, and these cost nothing. */
  readonly members: readonly Member[];
}

export interface Period {
  /** Replaces the base date. */
  readonly from?: IsoDate;
  readonly to: IsoDate;
}

/** Baskets that are decided as history unfolds, from each close. */
export interface BasketSource {
  first(date: IsoDate): Composition;
  /** The basket that takes effect after this close, if any, and guidance for the roll. It is asked once the day has been yielded. */
  after(closed: ClosedDay): { readonly composition?: Composition; readonly guidance?: Guidance };
}

/** Every calculation day from the base date on. Supplied `compositions` are in date order. */
export function* history(
  rulebook: Rulebook,
  compositions: readonly Composition[] | BasketSource,
  market: MarketData,
  { from = rulebook.base.date, to }: Period,
): Generator<Day, void> {
  if (to < from)
    throw new InputError(`${rulebook.id} starts on ${from}, after the last day to calculate, ${to}`);
  const calendar = at(rulebook.id, () => market.calendars.get(rulebook.calendar));
  const supplied = "first" in compositions ? [compositions.first(from)] : compositions;
  const later = supplied.filter(({ date }) => date > from);
  const base = baseClose(rulebook, supplied, market, from);
  let day: Day = { ...base, journal: [], members: base.closed.holdings };
  let stretch = new QuietStretch(rulebook, market, base.closed);
  const rolled = (
    closed: ClosedDay,
    date: IsoDate,
    baskets: readonly Composition[],
    guidance?: Guidance,
  ): Day => {
    const { open, journal, warnings } = roll(rulebook, closed, date, baskets, market, guidance);
    let closing: Closing | undefined;
    if (dueComposition(baskets, closed.date, date)) {
      // A new basket is bought at the last close, so a stretch may start from there.
      stretch = new QuietStretch(rulebook, market, { ...open, date: closed.date });
      closing = stretch.next(closed.date, date);
    }
    if (!closing) {
      closing = closeDay(rulebook, open, market);
      stretch = new QuietStretch(rulebook, market, closing.closed);
    }
    return {
      closed: closing.closed,
      levels: closing.levels,
      warnings: [...warnings, ...closing.warnings],
      journal,
      members: open.holdings,
    };
  };
  yield day;
  for (;;) {
    const { closed, members } = day;
    const date = at(rulebook.id, () => calendar.next(closed.date, to));
    if (date === undefined) return;
    day = at(`${rulebook.id}, ${date}`, () => {
      const { composition, guidance } = "after" in compositions ? compositions.after(closed) : {};
      const baskets = composition ? [composition] : later;
      const isNewBasket = dueComposition(baskets, closed.date, date) !== undefined;
      const quiet = isNewBasket ? undefined : stretch.next(closed.date, date);
      if (quiet)
        return { closed: quiet.closed, levels: quiet.levels, warnings: quiet.warnings, journal: [], members };
      return rolled(closed, date, baskets, guidance);
    });
    yield day;
  }
}

function baseClose(
  rulebook: Rulebook,
  compositions: readonly Composition[],
  market: MarketData,
  date: IsoDate,
): Closing {
  const place = `${rulebook.id}, ${date}`;
  const composition = compositions.findLast((candidate) => candidate.date <= date);
  if (!composition) {
    throw new InputError(
      `${place}: no composition is dated this early; the first is of ${compositions[0]?.date ?? "no date"}`,
    );
  }
  if (composition.date === date || composition.by === "weight") {
    return at(place, () => launch(rulebook, composition, date, market));
  }
  // Numbers of shares are true only on their own date, so they first go through the actions since.
  let last: Day | undefined;
  for (last of history(rulebook, [composition], market, { from: composition.date, to: date }));
  const holdings = last?.closed.holdings.map(withoutCash) ?? [];
  if (last?.closed.date === date) return at(place, () => rebase(rulebook, holdings, date, market));
  throw new InputError(`${place}: this is no calculation day of ${rulebook.calendar}; start on one that is`);
}
