import { basename } from "node:path";

const EXTENSIONS = /(\.(csv|tsv|txt|xlsx|gz))+$/i;
/** In capitals, or digits with an exchange's suffix; digits alone are as likely to be a date. */
const TICKER = /^(?=.*[A-Z])\^?[A-Z\d&]{1,10}([.=-][A-Z]{1,3}){0,2}$/;

/** The one word of a file's name that is spelt like a ticker: `HSBA.L.csv`, `daily_IBM (2).csv`. */
export function idFromName(path: string): string | undefined {
  const words = basename(path).replace(EXTENSIONS, "").split(/[_ ]+/);
  const tickers = words.filter((word) => TICKER.test(word));
  return tickers.length === 1 ? tickers[0] : undefined;
}
