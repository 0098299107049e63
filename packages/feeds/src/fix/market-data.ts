import { DAY_MS, InputError } from "@laspeyres/market";
import type { Adapter, Sink } from "../adapter.js";
import { eachItem } from "../json.js";
import { isoTimeMs, quoted, shifted } from "../values.js";
import { Book, type BookChange, type Side } from "./book.js";
import { decodeFix, type FixField } from "./message.js";

type Fields = Map<string, string>;

const SIDES = new Map<string, Side>([
  ["0", "bid"],
  ["1", "ask"],
]);
const ACTIONS = new Map<string, BookChange["action"]>([
  ["0", "new"],
  ["1", "change"],
  ["2", "delete"],
]);
/** Tag 269: a trade, an index's value, a close. */
const PRICES = new Map<string, "trade" | "close">([
  ["2", "trade"],
  ["3", "trade"],
  ["5", "close"],
]);
/** Tag 277: average price, cash, next day, seller, out of sequence. */
const EXCLUDING = ["B", "C", "J", "L", "M"];
/** Tag 326. */
const STATUSES = new Map<string, "halt" | "resume">([
  ["2", "halt"],
  ["3", "resume"],
  ["17", "resume"],
]);
const PAIR = /^([A-Z]{3})\/([A-Z]{3})$/;

/** Snapshots (35=W), increments (35=X) and trading status (35=f). */
export const fixMarketData: Adapter = (message, sink) => {
  const fields = decodeFix(message);
  const type = fields.find(([tag]) => tag === "35")?.[1] ?? "";
  if (type !== "W" && type !== "X" && type !== "f") return sink.skip(`35=${type}`);
  const { head, entries } = grouped(fields, type === "W" ? "269" : "279");
  const sentMs = stampMs(head.get("52") ?? "");
  let symbol = symbolOf(head);
  let date: string | undefined;
  const books = new Map<string, { book: Book; timeMs: number }>();
  const status = (of: Fields, timeMs: number) => {
    const kind = STATUSES.get(of.get("326") ?? "");
    if (kind) sink.event({ id: symbol, kind, timeMs });
  };
  status(head, sentMs);

  eachItem(entries, sink, (entry) => {
    // An entry leaves out the symbol and the date that it shares with the one before.
    [symbol, date] = [symbolOf(entry) || symbol, entry.get("272") ?? date];
    if (!symbol) throw new InputError("an entry has no symbol in tag 55 or 48");
    const timeMs = entryMs(date, entry.get("273"), sentMs);
    const action = ACTIONS.get(entry.get("279") ?? "0");
    if (!action) return sink.skip(`279=${entry.get("279") ?? ""}`);
    status(entry, timeMs);
    const entryType = entry.get("269");
    const side = SIDES.get(entryType ?? "");
    if (!side && entryType !== undefined) return readPrice(entry, { id: symbol, timeMs }, action, sink);
    const held = books.get(symbol) ?? { book: new Book(type === "W" ? "" : sink.notes.get(symbol)), timeMs };
    const change = changeOf(entry, action, side);
    if (type === "W" && side) held.book.add(side, change.price, change.id);
    else if (!held.book.apply(change)) {
      if (action !== "delete") throw new InputError("an entry has no type in tag 269");
      return sink.event({ id: symbol, kind: "cancel", timeMs, tradeId: change.formerId || change.id });
    }
    books.set(symbol, { book: held.book, timeMs: Math.max(held.timeMs, timeMs) });
  });
  if (type === "W" && entries.length === 0) sink.notes.set(symbol, "");

  // Only after the whole message, as the book may be crossed between two of its entries.
  for (const [id, { book, timeMs }] of books) {
    sink.notes.set(id, book.saved);
    const sides = { timeMs, bid: book.best("bid"), ask: book.best("ask") };
    const [, base, quote] = PAIR.exec(id) ?? [];
    if (base && quote) sink.fx({ base, quote, ...sides });
    else sink.event({ id, kind: "quote", ...sides });
  }
};

function grouped(fields: readonly FixField[], firstTag: string): { head: Fields; entries: Fields[] } {
  const head: Fields = new Map();
  const entries: Fields[] = [];
  for (const [tag, value] of fields) {
    if (tag === firstTag && head.has("268")) entries.push(new Map());
    (entries.at(-1) ?? head).set(tag, value);
  }
  const count = head.get("268") ?? "0";
  if (Number(count) !== entries.length || (head.get("35") !== "f" && !head.has("268")))
    throw new InputError(`tag 268 must count the entries, of which there are ${entries.length}`);
  return { head, entries };
}

function symbolOf(fields: Fields): string {
  const symbol = fields.get("55");
  return symbol && symbol !== "[N/A]" ? symbol : (fields.get("48") ?? "");
}

function changeOf(entry: Fields, action: BookChange["action"], side: Side | undefined): BookChange {
  const level = Number(entry.get("1023") ?? entry.get("290"));
  const ids = { id: entry.get("278") ?? "", formerId: entry.get("280") ?? "" };
  return {
    action,
    side,
    ...ids,
    price: shifted(entry.get("270") ?? "", 0),
    level: level >= 1 ? level : undefined,
  };
}

function readPrice(
  entry: Fields,
  at: { id: string; timeMs: number },
  action: BookChange["action"],
  sink: Sink,
): void {
  const type = entry.get("269") ?? "";
  const kind = PRICES.get(type);
  if (!kind || (action === "delete" && type !== "2")) return sink.skip(`269=${type}`);
  // Tag 286 marks a close that is only expected, theoretical, or of the day before.
  if (kind === "close" && /[345]/.test(entry.get("286") ?? "")) return sink.skip("269=5 of another kind");
  const { price, id, formerId } = changeOf(entry, action, undefined);
  const tradeId = formerId || id || entry.get("1003");
  const condition = (entry.get("277") ?? "").split(" ").find((letter) => EXCLUDING.includes(letter));
  const common = { ...at, price, condition, tradeId, venue: entry.get("275") };
  if (action === "delete") sink.event({ ...common, kind: "cancel" });
  else if (action === "change" && type === "2" && tradeId)
    sink.event({ ...common, kind: "correction", correctedId: id });
  else sink.event({ ...common, kind });
}

function stampMs(stamp: string): number {
  if (!/^\d{8}-/.test(stamp)) throw new InputError(`the time ${quoted(stamp)} is not YYYYMMDD-HH:MM:SS`);
  return isoTimeMs(`${stamp.slice(0, 4)}-${stamp.slice(4, 6)}-${stamp.slice(6, 8)}T${stamp.slice(9)}Z`);
}

/** A time with no date is the latest such time, up to an hour after the message was sent. */
function entryMs(date: string | undefined, time: string | undefined, sentMs: number): number {
  const sentDate = new Date(sentMs).toISOString().slice(0, 10).replaceAll("-", "");
  if (time === undefined)
    return date === undefined || date >= sentDate ? sentMs : stampMs(`${date}-12:00:00`);
  if (date !== undefined) return stampMs(`${date}-${time}`);
  const timeMs = stampMs(`${sentDate}-${time}`);
  return timeMs + Math.floor((sentMs + DAY_MS / 24 - timeMs) / DAY_MS) * DAY_MS;
}
