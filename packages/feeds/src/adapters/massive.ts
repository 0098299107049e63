import { InputError } from "@laspeyres/market";
import type { Adapter, Sink } from "../adapter.js";
import { asList, asText, eachItem, member, parseJson, textOf } from "../json.js";
import { countedMs, shifted } from "../values.js";

/** The vendor's numbers for a trade that does not set the last price. */
const EXCLUDING = new Set("2 5 7 10 12 13 15 16 20 21 22 29 32 33 37 52 53".split(" "));
/** The closing auction's print, and a venue's official close. */
const CLOSING = ["8", "15"];

export const massive: Adapter = (message, sink) =>
  eachItem(asList(parseJson(message)), sink, (item) => read(item, sink));

function read(item: unknown, sink: Sink): void {
  const text = (key: string) => textOf(item, key);
  const price = (key: string) => shifted(text(key), 0);
  const timeMs = () => countedMs(text("t"), 3);
  const type = text("ev");
  switch (type) {
    case "T": {
      const codes = asList(member(item, "c")).map(asText);
      return sink.event({
        id: text("sym"),
        kind: codes.some((code) => CLOSING.includes(code)) ? "close" : "trade",
        timeMs: timeMs(),
        price: price("p"),
        condition: codes.find((code) => EXCLUDING.has(code)),
        venue: text("x") || "?",
      });
    }
    case "Q":
      return sink.event({
        id: text("sym"),
        kind: "quote",
        timeMs: timeMs(),
        bid: price("bp"),
        ask: price("ap"),
      });
    case "C": {
      const [base = "", quote = ""] = text("p").split(/[/-]/);
      return sink.fx({ base, quote, timeMs: timeMs(), bid: price("b"), ask: price("a") });
    }
    case "":
      throw new InputError('the item has no type "ev"');
    default:
      return sink.skip(type);
  }
}
