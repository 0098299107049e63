import {
  actionKey,
  actionOf,
  type Announcement,
  chunks,
  describeAction,
  InputError,
  termsOf,
  type Testimony,
  type Verdict,
  verdictOf,
  withAnnouncement,
} from "@laspeyres/market";
import {
  type ActionUpdate,
  type Context,
  type Processor,
  type Received,
  Reference,
  type WritingService,
} from "@laspeyres/streaming";

type Topic = "reference" | "actions.raw" | "state.corporate-action-processor";

const UPDATES_PER_RECORD = 1000;

/** Turns announcements that are repeated, amended, cancelled or at odds into one standing record each. */
export function corporateActionProcessor(): WritingService<Topic> {
  return {
    name: "corporate-action-processor",
    state: "state.corporate-action-processor",
    recalls: ["state.corporate-action-processor"],
    inputs: [
      { topic: "reference", as: "table" },
      { topic: "actions.raw", as: "stream", afterTables: true },
    ],
    start: (context) => new ActionProcessor(context),
  };
}

class ActionProcessor implements Processor<Topic> {
  readonly #reference = new Reference();
  readonly #testimony = new Map<string, Testimony>();
  readonly #updates = new Map<string, ActionUpdate>();
  readonly #outcomes;

  constructor(private readonly context: Context) {
    this.#outcomes = context.metrics.counter("announcements_total", "Corporate action announcements", [
      "outcome",
    ]);
  }

  receive({ topic, key, value }: Received<Topic>): void {
    if (topic === "reference") this.#reference.apply(value);
    else if (topic === "actions.raw") this.#announce(value);
    else this.#testimony.set(key ?? "", value.testimony);
  }

  /** Only the last record of a commit claims the progress, so a reader never believes that it has all too soon. */
  flush(): void {
    const read = this.context.positions().find(({ topic }) => topic === "actions.raw")?.next ?? 0;
    const parts = chunks([...this.#updates.values()], UPDATES_PER_RECORD);
    const last = parts.pop() ?? [];
    for (const updates of parts) this.context.emit("actions", { announcementsRead: 0, updates });
    this.context.emit("actions", { announcementsRead: read, updates: last });
    this.#updates.clear();
  }

  #announce(announcement: Announcement): void {
    this.#check(announcement);
    const key = actionKey(announcement);
    const before = this.#testimony.get(key) ?? [];
    const testimony = withAnnouncement(before, announcement);
    this.#testimony.set(key, testimony);
    this.context.emit("state.corporate-action-processor", { testimony }, key);

    const verdict = verdictOf(testimony);
    const isRepeat = standing(verdict) === standing(verdictOf(before));
    this.#outcomes.inc({ outcome: isRepeat ? "repeated" : verdict?.status });
    if (!verdict || isRepeat) return;
    if (verdict.status === "disputed")
      this.context.notice("disputed-action", announcement.id, verdict.reason);
    this.#updates.set(key, { key, status: verdict.status, announcement: verdict.announcement });
  }

  /** An action that is dropped changes levels, so it gets a notice as well as a reject. */
  #check(announcement: Announcement): void {
    try {
      actionOf(announcement, this.#reference.instruments);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#outcomes.inc({ outcome: "refused" });
      this.context.notice(
        "refused-action",
        announcement.id,
        `${describeAction(announcement)}: ${error.message}`,
      );
      throw error;
    }
  }
}

function standing(verdict: Verdict | undefined): string {
  return verdict ? `${verdict.status} ${termsOf(verdict.announcement)}` : "";
}
