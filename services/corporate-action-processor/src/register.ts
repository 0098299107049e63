import {
  type Announcement,
  type Decision,
  entry,
  termsOf,
  type Testimony,
  type Verdict,
  verdictOf,
} from "@laspeyres/market";

/** What every source has said of every action, by instrument and key. */
export class Register {
  readonly #byId = new Map<string, Map<string, Testimony>>();

  get(id: string, key: string): Testimony {
    return this.#byId.get(id)?.get(key) ?? [];
  }

  set(key: string, testimony: Testimony): void {
    const [first] = testimony;
    if (first) entry(this.#byId, first.id, () => new Map<string, Testimony>()).set(key, testimony);
  }

  verdicts(id: string, decisions: readonly Decision[]): Map<string, Verdict> {
    return new Map(
      [...(this.#byId.get(id) ?? [])].flatMap(([key, testimony]) => {
        const verdict = verdictOf(testimony, decisions);
        return verdict ? [[key, verdict]] : [];
      }),
    );
  }

  confirmed(id: string, decisions: readonly Decision[]): Announcement[] {
    return [...this.verdicts(id, decisions).values()].flatMap(({ status, announcement }) =>
      status === "confirmed" ? announcement : [],
    );
  }
}

/** Equal for two verdicts that mean the same to an index. */
export function standing(verdict: Verdict | undefined): string {
  return verdict ? `${verdict.status} ${termsOf(verdict.announcement)}` : "";
}
