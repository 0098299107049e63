import { type Calendar, entry, formatTime, localDate, type Session } from "@laspeyres/market";
import {
  type Context,
  type Disruption,
  type Processor,
  type Received,
  Reference,
  type Step,
  type WritingService,
} from "@laspeyres/streaming";

type Topic = "reference" | "prices" | "market.status";

interface Settings {
  readonly stepMs: number;
  readonly graceMs: number;
  /** How much trading time may pass with no price from an exchange. */
  readonly silenceMs: number;
}

/** Reports each exchange that sends no price while its calendar says that it trades. */
export function disruptionMonitor({ silenceMs, ...clock }: Settings): WritingService<Topic> {
  return {
    name: "disruption-monitor",
    state: "market.status",
    recalls: ["market.status"],
    inputs: [
      { topic: "reference", as: "table" },
      { topic: "prices", as: "timed" },
    ],
    clock,
    start: (context) => new Monitor(context, silenceMs),
  };
}

class Monitor implements Processor<Topic> {
  readonly #reference = new Reference();
  readonly #heardMs = new Map<string, number>();
  #calendars: Calendar[] = [];
  /** Each exchange's session on the date last asked about. */
  readonly #sessions = new Map<string, { date: string; session: Session | undefined }>();
  #disruptions: readonly Disruption[] = [];
  readonly #disrupted;

  constructor(
    private readonly context: Context,
    private readonly silenceMs: number,
  ) {
    this.#disrupted = context.metrics.gauge("exchange_disrupted", "1 while an exchange is disrupted", [
      "exchange",
    ]);
  }

  receive({ topic, value }: Received<Topic>): void {
    const { instruments } = this.#reference;
    if (topic === "market.status") {
      this.#disruptions = value.disruptions;
    } else if (topic === "prices") {
      for (const { id, timeMs } of value.observations) {
        const exchange = instruments.get(id)?.exchange ?? "";
        if (timeMs > (this.#heardMs.get(exchange) ?? -Infinity)) this.#heardMs.set(exchange, timeMs);
      }
    } else {
      this.#reference.apply(value);
      const exchanges = new Set([...instruments.values()].map(({ exchange }) => exchange));
      this.#calendars = [...exchanges]
        .sort()
        .flatMap((exchange) => this.#reference.calendars.find(exchange) ?? []);
      this.#sessions.clear();
      for (const { exchange } of this.#calendars) this.#disrupted.inc({ exchange }, 0);
    }
  }

  advance({ timeMs }: Step): void {
    const disruptions = this.#calendars.flatMap((calendar) => this.#silence(calendar, timeMs) ?? []);
    const onlyIn = (some: readonly Disruption[], others: readonly Disruption[]) =>
      some.filter(({ exchange }) => !others.some((other) => other.exchange === exchange));
    for (const { exchange, sinceMs, date } of onlyIn(disruptions, this.#disruptions)) {
      this.context.notice(
        "disruption",
        exchange,
        `${exchange} is open, but has sent no price since ${formatTime(sinceMs)}`,
        date,
      );
    }
    for (const { exchange, date, sinceMs } of onlyIn(this.#disruptions, disruptions)) {
      // Otherwise its day has simply ended.
      if ((this.#heardMs.get(exchange) ?? -Infinity) > sinceMs)
        this.context.notice("disruption-ended", exchange, `${exchange} is sending prices again`, date);
      this.#disrupted.set({ exchange }, 0);
    }
    for (const { exchange } of disruptions) this.#disrupted.set({ exchange }, 1);
    this.#disruptions = disruptions;
    this.context.emit("market.status", { timeMs, disruptions });
  }

  /** Only trading time counts, so a holiday, a lunch break or a half day raises nothing. */
  #silence(calendar: Calendar, timeMs: number): Disruption | undefined {
    const date = localDate(timeMs, calendar.zone);
    const session = this.#session(calendar, date);
    if (!session) return undefined;
    const sinceMs = Math.max(this.#heardMs.get(calendar.exchange) ?? -Infinity, session.openMs);
    let silentMs = 0;
    for (const { openMs, closeMs } of session.periods)
      silentMs += Math.max(0, Math.min(closeMs, timeMs) - Math.max(openMs, sinceMs));
    return silentMs > this.silenceMs
      ? { exchange: calendar.exchange, kind: "silent", sinceMs, date }
      : undefined;
  }

  #session(calendar: Calendar, date: string): Session | undefined {
    if (this.#sessions.get(calendar.exchange)?.date !== date) this.#sessions.delete(calendar.exchange);
    return entry(this.#sessions, calendar.exchange, () => {
      if (calendar.covers(date)) return { date, session: calendar.session(date) };
      this.context.notice(
        "calendar-ended",
        calendar.exchange,
        `its feed is not watched on ${date}: ${calendar.endOfCoverage}`,
        date,
      );
      return { date, session: undefined };
    }).session;
  }
}
