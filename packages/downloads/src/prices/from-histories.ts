import { InputError, known } from "@laspeyres/market";
import { counted, type Download, type Entry, type Listing, someOf, type Source, span } from "../download.js";
import { actionsOf } from "./actions.js";
import type { History } from "./bar.js";
import { onClosingDates } from "./bar-dates.js";
import { doubtsAbout } from "./doubts.js";
import { vendorOf } from "./vendors.js";

/** Turns a file's histories, whatever their layout was, into instruments, closes and actions. */
export function fromHistories(
  all: readonly History[],
  headings: readonly string[],
  source: Source,
): Download {
  const { file, options } = source;
  const hasCloses = ({ bars }: History) => bars.some(({ close }) => close !== undefined);
  if (!all.some(hasCloses)) throw new InputError(`${file.name}: there is no close below the header`);
  if (options.id !== undefined && all.length > 1)
    throw new InputError(
      `${file.name}: holds ${someOf(all.map(({ id }) => id))}, which cannot share one id; leave out --id`,
    );
  const blanks = all.flatMap(({ bars }) => bars.filter(({ close }) => close === undefined));
  if (blanks[0])
    options.warn?.(
      `${blanks[0].place}: the row has no close, and gives no price (${counted(blanks.length, "such row")} in all)`,
    );

  const histories = all.filter(hasCloses).map((history) => ({ ...history, id: options.id ?? history.id }));
  const listings = listingsOf(histories, source);
  const vendor = vendorOf(headings);
  const [instruments, prices, actions]: [Entry[], Entry[], Entry[]] = [[], [], []];
  const dates = new Set<string>();
  const doubts = doubtsAbout(file.name, vendor);
  for (const written of histories) {
    const { id, name } = written;
    const listing = known(listings.get(id), "a listing");
    const history = onClosingDates(written, listing.exchange, source);
    instruments.push({ place: file.name, rows: [{ id, ...listing, name, country: options.country }] });
    for (const { place, date, close, volume } of history.bars) {
      if (close === undefined) continue;
      prices.push({ place, rows: [{ date, id, close, volume }] });
      dates.add(date);
    }
    actions.push(...actionsOf(history, vendor, source));
    doubts.examine(history, listing);
  }
  for (const doubt of doubts.messages()) options.warn?.(doubt);
  const closes = `${counted(prices.length, "close")} of ${someOf(histories.map(({ id }) => id))} ${span([...dates])}`;
  const count = actions.flatMap(({ rows }) => rows).length;
  return {
    description: count > 0 ? `${closes}, and ${counted(count, "action")}` : closes,
    instruments,
    prices,
    actions,
  };
}

/** From the file, the flags or the folder. Nothing else tells pence from pounds, or one listing from another. */
function listingsOf(
  histories: readonly History[],
  { file, options, problems, listings }: Source,
): Map<string, Listing> {
  const found = new Map<string, Listing>();
  const lacking: Record<keyof Listing, string[]> = { currency: [], exchange: [] };
  for (const { id, currency: stated } of histories) {
    const currency = stated ?? options.currency ?? listings.get(id)?.currency;
    const exchange = options.exchange ?? listings.get(id)?.exchange;
    if (stated !== undefined && stated !== (options.currency ?? stated))
      problems.add(
        `${file.name}: gives the prices of ${id} in ${stated}; leave out --currency, or correct the file`,
      );
    if (currency === undefined) lacking.currency.push(id);
    if (exchange === undefined) lacking.exchange.push(id);
    if (currency !== undefined && exchange !== undefined) found.set(id, { currency, exchange });
  }
  for (const [field, example] of [
    ["currency", "USD, or GBX for pence"],
    ["exchange", "XNYS"],
  ] as const) {
    if (lacking[field].length > 0)
      problems.add(
        `${file.name}: does not give the ${field} of ${someOf(lacking[field])}; pass --${field}, such as ${example}`,
      );
  }
  problems.throwIfAny();
  return found;
}
