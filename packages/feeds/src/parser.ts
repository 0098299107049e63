import type { FxQuote } from "@laspeyres/market";
import type { FeedEvent, Sink } from "./adapter.js";
import { adapterOf } from "./adapters/adapters.js";
import type { FeedDefinition } from "./definition/schema.js";

export interface Parsed {
  readonly events: FeedEvent[];
  readonly fxQuotes: FxQuote[];
  readonly skipped: string[];
  readonly malformed: string[];
}

/** Parses one message after another, with notes that last only as long as the function. */
export function parser(definition: FeedDefinition): (message: string, origin?: string) => Parsed {
  const adapter = adapterOf(definition);
  const notes = new Map<string, string>();
  return (message, origin = "") => {
    const parsed: Parsed = { events: [], fxQuotes: [], skipped: [], malformed: [] };
    const sink: Sink = {
      origin,
      notes: { get: (key) => notes.get(key) ?? "", set: (key, value) => notes.set(key, value) },
      event: (event) => parsed.events.push(event),
      fx: (quote) => parsed.fxQuotes.push(quote),
      skip: (what) => parsed.skipped.push(what),
      malformed: (detail) => parsed.malformed.push(detail),
    };
    adapter(message, sink);
    return parsed;
  };
}

/** The latest time in a message, if it has one. */
export function latestMs({ events, fxQuotes }: Parsed): number | undefined {
  const all = [...events, ...fxQuotes];
  return all.length > 0 ? all.reduce((latest, { timeMs }) => Math.max(latest, timeMs), -Infinity) : undefined;
}
