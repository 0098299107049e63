import type { Sink } from "./adapter.js";
import type { Reading } from "./codes.js";
import { FlatItems } from "./flat-items.js";
import { asList, asText, eachItem, member, parseJson, reportMalformed, textOf } from "./json.js";

/** One object of a message. It is valid only during the call that gets it. */
export interface JsonItem {
  /** "" for anything but text, a number or a truth value. */
  text(key: string): string;
  /** A shortcut to what `read` makes of a text. It may give NaN whatever the value. */
  number(key: string, read: Reading): number;
  /** A lone value is a list of one. */
  texts(key: string): readonly string[];
}

const flat = new FlatItems();

/** Reads a message that is a list of objects, or a lone one. */
export function eachJsonItem(message: string, sink: Sink, use: (item: JsonItem, sink: Sink) => void): void {
  if (!flat.scan(message))
    return eachItem(asList(parseJson(message)), sink, (value) => use(itemOf(value), sink));
  while (flat.next()) {
    try {
      use(flat, sink);
    } catch (error) {
      reportMalformed(error, sink);
    }
  }
}

function itemOf(value: unknown): JsonItem {
  return {
    text: (key) => textOf(value, key),
    number: () => NaN,
    texts: (key) => asList(member(value, key)).map(asText),
  };
}
