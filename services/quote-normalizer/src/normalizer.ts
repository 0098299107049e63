import { chunks, Decimal, localDate } from "@laspeyres/market";
import {
  type Context,
  type FeedFxQuote,
  type FeedQuote,
  isFullStep,
  isMajorCurrency,
  type NormalizerState,
  type Processor,
  type QuoteBatch,
  type Received,
  Reference,
  type Rejection,
  type Spot,
  type Step,
  type WritingService,
} from "@laspeyres/streaming";
import { checkPrice, checkSides, checkTime, type Refusal } from "./checks.js";
import { Conflator } from "./conflator.js";

type Topic = "reference" | "quotes.raw" | "prices" | "state.quote-normalizer";

const OBSERVATIONS_PER_RECORD = 10_000;
const REJECTIONS_PER_RECORD = 1000;
/** A batch on its way when a slice ends goes into the next one, so there is little reason to wait. */
const GRACE_MS = 20;
const MAX_FEED_LABELS = 50;

/** Checks quotes, and seals a frame of the newest prices every `sliceMs`. */
export function quoteNormalizer({ sliceMs }: { sliceMs: number }): WritingService<Topic> {
  return {
    name: "quote-normalizer",
    state: "state.quote-normalizer",
    recalls: ["prices", "state.quote-normalizer"],
    inputs: [
      { topic: "reference", as: "table" },
      { topic: "quotes.raw", as: "timed", ownPartition: true },
    ],
    clock: { stepMs: sliceMs, graceMs: GRACE_MS },
    start: (context) => new Normalizer(context, sliceMs),
  };
}

class Normalizer implements Processor<Topic> {
  readonly #reference = new Reference();
  readonly #prices = new Conflator();
  /** Accepted, but in no frame yet. */
  #spots: Spot[] = [];
  #saved: NormalizerState = { pending: [], pendingSpots: [] };
  readonly #feeds = new Set<string>();
  readonly #received;
  readonly #rejected;

  constructor(
    private readonly context: Context,
    private readonly sliceMs: number,
  ) {
    this.#received = context.metrics.counter("quotes_total", "Quotes received", ["feed"]);
    this.#rejected = context.metrics.counter("quotes_rejected_total", "Quotes rejected", ["feed", "reason"]);
  }

  receive({ topic, value }: Received<Topic>): void {
    if (topic === "reference") this.#reference.apply(value);
    else if (topic === "quotes.raw") this.#normalize(value);
    else if (topic === "prices")
      for (const observation of value.observations) this.#prices.remember(observation);
    else this.#saved = value;
  }

  restored(): void {
    for (const observation of this.#saved.pending) this.#prices.accept(observation, this.context.timeMs());
    this.#spots = [...this.#saved.pendingSpots];
  }

  advance({ timeMs }: Step): void {
    const full = isFullStep(timeMs, this.sliceMs);
    const parts = chunks(this.#prices.seal(timeMs, full), OBSERVATIONS_PER_RECORD);
    if (parts.length === 0) parts.push([]);
    for (const [part, observations] of parts.entries()) {
      this.context.emit("prices", { timeMs, full, part, parts: parts.length, observations });
    }
    const due = this.#spots
      .filter((spot) => spot.timeMs <= timeMs)
      .sort((left, right) => left.timeMs - right.timeMs);
    const newest = new Map(due.map((spot) => [spot.base + spot.quote + spot.source, spot]));
    this.#spots = this.#spots.filter((spot) => spot.timeMs > timeMs);
    this.context.emit("fx.quotes", { timeMs, spots: [...newest.values()] });
  }

  flush(): void {
    const state = { pending: this.#prices.pending, pendingSpots: [...this.#spots] };
    if ([state, this.#saved].every(({ pending, pendingSpots }) => pending.length + pendingSpots.length === 0))
      return;
    this.context.emit("state.quote-normalizer", (this.#saved = state), "pending");
  }

  #normalize({ feed, quotes, fxQuotes }: QuoteBatch): void {
    const nowMs = this.context.timeMs();
    const rejections: Rejection[] = [];
    for (const quote of quotes) {
      const refusal = this.#take(quote, nowMs);
      if (refusal) rejections.push({ feed, timeMs: quote.timeMs, id: quote.id, ...refusal });
    }
    for (const quote of fxQuotes) {
      const refusal = this.#takeFx(quote, feed, nowMs);
      if (refusal) rejections.push({ feed, timeMs: quote.timeMs, id: quote.base + quote.quote, ...refusal });
    }
    if (this.#feeds.size < MAX_FEED_LABELS) this.#feeds.add(feed);
    const label = this.#feeds.has(feed) ? feed : "other";
    this.#received.inc({ feed: label }, quotes.length + fxQuotes.length);
    for (const { reason } of rejections) this.#rejected.inc({ feed: label, reason });
    for (const part of chunks(rejections, REJECTIONS_PER_RECORD))
      this.context.emit("quotes.rejected", { rejections: part });
  }

  #take({ id, kind, timeMs, price, bid, ask, condition }: FeedQuote, nowMs: number): Refusal | undefined {
    const instrument = this.#reference.instruments.get(id);
    if (!instrument) return { reason: "unknown-instrument", detail: "it is not among the instruments" };
    if (kind === "other") return { reason: "unknown-kind", detail: "it is no trade, quote or close" };
    // Such a trade is real, so it is no reject; it only sets no price.
    if (kind === "trade" && condition) return undefined;
    const refusal = checkTime(timeMs, nowMs) ?? (kind === "quote" ? checkSides(bid, ask) : checkPrice(price));
    if (refusal) return refusal;
    const zone = this.#reference.calendars.find(instrument.exchange)?.zone;
    if (!zone)
      return { reason: "unknown-exchange", detail: `${instrument.exchange} needs a "like" in calendars.csv` };
    const date = localDate(timeMs, zone);
    const observation =
      kind === "quote"
        ? { id, kind, timeMs, date, price: "", bid, ask }
        : { id, kind, timeMs, date, price, bid: "", ask: "" };
    if (this.#prices.accept(observation, nowMs)) return undefined;
    return { reason: "out-of-order", detail: `a newer ${kind} came before it` };
  }

  #takeFx(
    { base, quote, timeMs, bid = "", ask = "", source = "" }: FeedFxQuote,
    feed: string,
    nowMs: number,
  ): Refusal | undefined {
    if (!isMajorCurrency(base) || !isMajorCurrency(quote) || base === quote) {
      return { reason: "unknown-currency", detail: "a pair needs two different major currencies" };
    }
    const refusal = checkTime(timeMs, nowMs) ?? checkSides(bid, ask);
    if (!refusal)
      this.#spots.push({
        base,
        quote,
        source: source || feed,
        timeMs,
        bid: new Decimal(bid),
        ask: new Decimal(ask),
      });
    return refusal;
  }
}
