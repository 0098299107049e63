import { collectTable } from "@laspeyres/files";
import { InputError } from "@laspeyres/market";
import type { Download, DownloadReader, Source } from "./download.js";
import { readHoldings } from "./holdings/read-holdings.js";
import { HISTORY, readPrices } from "./prices/read-prices.js";
import { readStacked } from "./prices/read-stacked.js";
import { readRates } from "./rates/read-rates.js";

/** The narrowest layouts come first: holdings have prices too. */
const READERS: readonly DownloadReader[] = [readHoldings, readStacked, readPrices, readRates];

/** A file is known by its header, never by its name. */
export async function readDownload(source: Source): Promise<Download> {
  for (const read of READERS) {
    const download = await read(source);
    if (download) return download;
  }
  const { file, options, problems } = source;
  // Most downloads are price histories, so say what this one lacks to be one.
  await collectTable(file, HISTORY, { options, problems }, () => undefined);
  problems.throwIfAny();
  throw new InputError(
    `${file.name}: is no price history, table of exchange rates or list of a fund's holdings`,
  );
}
