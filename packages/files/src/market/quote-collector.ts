import type { Quote } from "@laspeyres/market";

/** Gathers a file's rows into batches, in the form that its reader wants them. */
export interface QuoteCollector<Text, Batch> {
  /** What it makes of a cell may be used for any number of rows. */
  text(text: string): Text;
  add(
    timeMs: number,
    id: Text,
    kind: Quote["kind"],
    price?: Text,
    bid?: Text,
    ask?: Text,
    condition?: Text,
  ): void;
  /** The rows added since the last call. */
  take(): Batch;
}

export function quoteObjects(): QuoteCollector<string, Quote[]> {
  const quotes: Quote[] = [];
  return {
    text: (text) => text,
    add: (timeMs, id, kind, price, bid, ask, condition) =>
      void quotes.push({ timeMs, id, kind, price, bid, ask, condition }),
    take: () => quotes.splice(0),
  };
}
