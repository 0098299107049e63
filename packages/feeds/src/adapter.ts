import type { FxQuote } from "@laspeyres/market";
import type { Book } from "./fix/book.js";

/** One thing that a vendor said about an instrument, before any check. */
export interface FeedEvent {
  /** The vendor's symbol. */
  readonly id: string;
  readonly kind: "trade" | "quote" | "close" | "cancel" | "correction" | "halt" | "resume" | "other";
  readonly timeMs: number;
  /** Plain decimal text, in the feed's unit. */
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  /** Names a sale condition that keeps a trade from setting the price. */
  readonly condition?: string;
  /** The vendor's code. A close without one is taken for the primary exchange's. */
  readonly venue?: string;
  readonly tradeId?: string;
  readonly correctedId?: string;
}

/** All that an adapter may keep between messages. It survives a restart. A key never set holds "". */
export interface Notes {
  get(key: string): string;
  /** An order book changes too often to be read as text each time. It may be the very one that was set; set it again after a change. */
  book(key: string): Book;
  set(key: string, value: string | Book): void;
}

export interface Sink {
  readonly notes: Notes;
  /** The name of the file that is being replayed, or "". */
  readonly origin: string;
  event(event: FeedEvent): void;
  fx(quote: FxQuote): void;
  /** Something valid that bears on no price, such as a heartbeat. */
  skip(what: string): void;
  malformed(detail: string): void;
}

/** Parses one message. It does no I/O and reads no clock, and throws an InputError for what it cannot read. */
export type Adapter = (message: string, sink: Sink) => void;
