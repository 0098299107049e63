import { InputError } from "@laspeyres/market";
import type { Adapter, Sink } from "../adapter.js";
import { asList, asText, eachItem, member, parseJson, textOf } from "../json.js";
import { isoTimeMs, shifted } from "../values.js";

/** The consolidated tapes' letters for a trade that does not set the last price. */
const EXCLUDING = new Set("4 7 C G H I M N P Q R T U V Z".split(" "));
/** The closing auction's print, and a venue's official close. */
const CLOSING = ["6", "M"];
const STATUSES = new Map<string, "halt" | "resume">([
  ["2", "halt"],
  ["H", "halt"],
  ["P", "halt"],
  ["3", "resume"],
  ["T", "resume"],
]);

export const alpaca: Adapter = (message, sink) =>
  eachItem(asList(parseJson(message)), sink, (item) => read(item, sink));

function read(item: unknown, sink: Sink): void {
  const text = (key: string) => textOf(item, key);
  const price = (key: string) => shifted(text(key), 0);
  const letters = (key: string) => asList(member(item, key)).map(asText);
  // Tape C writes an average price as W, and its B is a bunched trade, which counts.
  const excluding = (key: string) =>
    letters(key).find((letter) => EXCLUDING.has(letter) || letter === (text("z") === "C" ? "W" : "B"));
  const common = () => ({ id: text("S"), timeMs: isoTimeMs(text("t")), venue: text("x") || "?" });
  const type = text("T");
  switch (type) {
    case "t": {
      const kind = letters("c").some((letter) => CLOSING.includes(letter)) ? "close" : "trade";
      return sink.event({
        ...common(),
        kind,
        price: price("p"),
        condition: excluding("c"),
        tradeId: text("i"),
      });
    }
    case "q":
      return sink.event({ ...common(), kind: "quote", bid: price("bp"), ask: price("ap") });
    case "x":
      return sink.event({ ...common(), kind: "cancel", tradeId: text("i") });
    case "c": {
      const ids = { tradeId: text("oi"), correctedId: text("ci") };
      return sink.event({
        ...common(),
        ...ids,
        kind: "correction",
        price: price("cp"),
        condition: excluding("cc"),
      });
    }
    case "s": {
      const kind = STATUSES.get(text("sc"));
      return kind ? sink.event({ ...common(), kind }) : sink.skip("status");
    }
    case "":
      throw new InputError('the item has no type "T"');
    default:
      return sink.skip(type);
  }
}
