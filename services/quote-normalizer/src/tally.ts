import { chunks, groupBy } from "@laspeyres/market";
import type { Context, Rejection } from "@laspeyres/streaming";

const REJECTIONS_PER_RECORD = 1000;
const MAX_FEED_LABELS = 50;

/** Counts quotes by feed, and rejections by feed and reason, and keeps each rejection on the log. */
export class Tally {
  readonly #feeds = new Set<string>();
  readonly #received;
  readonly #rejected;

  constructor(private readonly context: Context) {
    this.#received = context.metrics.counter("quotes_total", "Quotes received", ["feed"]);
    this.#rejected = context.metrics.counter("quotes_rejected_total", "Quotes rejected", ["feed", "reason"]);
  }

  add(name: string, count: number, rejections: readonly Rejection[]): void {
    if (this.#feeds.size < MAX_FEED_LABELS) this.#feeds.add(name);
    const feed = this.#feeds.has(name) ? name : "other";
    this.#received.inc({ feed }, count);
    for (const [reason, { length }] of groupBy(rejections, ({ reason }) => reason))
      this.#rejected.inc({ feed, reason }, length);
    for (const part of chunks(rejections, REJECTIONS_PER_RECORD))
      this.context.emit("quotes.rejected", { rejections: part });
  }
}
