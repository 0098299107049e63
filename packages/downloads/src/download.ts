import type { InputFile, Problems } from "@laspeyres/files";
import type { Currency, IsoDate } from "@laspeyres/market";
import type { ImportOptions } from "./options.js";

/** A row of a market folder's table, by column name, with ISO dates and plain decimals. */
export type Fields = Readonly<Record<string, string | undefined>>;

/** Rows that stand or fall together: one close, one instrument's actions of a day, or a whole basket. */
export interface Entry {
  /** Where it was read. */
  readonly place: string;
  readonly rows: readonly [Fields, ...Fields[]];
}

/** What one file brings to the folder. */
export interface Download {
  /** What it was taken for, to tell the user. */
  readonly description: string;
  readonly instruments?: readonly Entry[];
  readonly prices?: readonly Entry[];
  readonly actions?: readonly Entry[];
  readonly fx?: readonly Entry[];
  readonly composition?: readonly Entry[];
}

export interface Listing {
  readonly currency: Currency;
  readonly exchange: string;
}

export interface Source {
  readonly file: InputFile;
  readonly options: ImportOptions;
  /** This file's own. */
  readonly problems: Problems;
  /** By id: those of the folder, and of the files before this one. */
  readonly listings: ReadonlyMap<string, Listing>;
}

/** Gives undefined for a file that is not of its kind. */
export type DownloadReader = (source: Source) => Promise<Download | undefined>;

const MAX_NAMED = 5;

/** `A, B, C, D, E and 7 more` */
export function someOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMED;
  return names.slice(0, MAX_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function span(dates: readonly IsoDate[]): string {
  const first = dates.reduce((earliest, date) => (date < earliest ? date : earliest));
  const last = dates.reduce((latest, date) => (date > latest ? date : latest));
  return first === last ? `on ${first}` : `from ${first} to ${last}`;
}
