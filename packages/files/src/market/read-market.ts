import { ActionSchedule, confirmActions, type Market } from "@laspeyres/market";
import type { ReadOptions } from "../options.js";
import { Problems } from "../problems.js";
import type { InputFile } from "../table/bytes.js";
import type { Table } from "../table/table.js";
import { readAnnouncements } from "./actions.js";
import { readAttributes } from "./attributes.js";
import { readCalendars } from "./calendars.js";
import { findTable, listFolder, requireTable } from "./folder.js";
import { readFixes } from "./fx.js";
import { readInstruments } from "./instruments.js";
import { readParameters } from "./parameters.js";
import { readPrices } from "./prices.js";
import { readProducts } from "./products.js";
import {
  ACTIONS,
  ATTRIBUTES,
  CALENDARS,
  CLOSURES,
  FX,
  INSTRUMENTS,
  PARAMETERS,
  PRICES,
  PRODUCTS,
  WITHHOLDING,
} from "./tables.js";
import { readWithholding } from "./withholding.js";

/** Reads a market folder's daily data, or throws one `InputError` with the problems of all its files. */
export async function readMarket(folder: string, options: ReadOptions = {}): Promise<Market> {
  // A folder that is not there is one problem, not one for each table.
  await listFolder(folder);
  const problems = new Problems();
  const reading = { options, problems };
  const noted = (error: unknown): InputFile | undefined => {
    problems.absorb(error);
    return undefined;
  };
  const needed = (table: Table) => requireTable(folder, table, options.warn).catch(noted);
  const found = (table: Table) => findTable(folder, table.name, options.warn).catch(noted);

  const instruments = await readInstruments(await needed(INSTRUMENTS), reading);
  // With faults among the instruments, an unknown id elsewhere would only be their echo.
  const trusted = problems.count === 0 ? instruments : undefined;
  const closes = await readPrices(await needed(PRICES), trusted, reading);
  const fixes = await readFixes(await found(FX), reading);
  const announcements = await readAnnouncements(await found(ACTIONS), instruments, reading);
  let actions = new ActionSchedule();
  try {
    actions = confirmActions(announcements, trusted ?? { has: () => true });
  } catch (error) {
    problems.absorb(error);
  }
  const withholding = await readWithholding(await found(WITHHOLDING), reading);
  const calendars = await readCalendars(await found(CALENDARS), await found(CLOSURES), reading);
  const research = {
    attributes: await readAttributes(await found(ATTRIBUTES), trusted, reading),
    products: await readProducts(await found(PRODUCTS), trusted, reading),
    parameters: await readParameters(await found(PARAMETERS), reading),
  };
  problems.throwIfAny();
  return { instruments, closes, fixes, announcements, actions, withholding, calendars, ...research };
}
