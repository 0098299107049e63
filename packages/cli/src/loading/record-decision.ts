import { checkNotice, type OpenDay } from "@laspeyres/engine";
import { checkDecision, InputError, UNNAMED_SOURCE } from "@laspeyres/market";
import { parseRulebook, type Rulebook, suggest } from "@laspeyres/rulebooks";
import { type Bus, type OperatorDecision, Reference } from "@laspeyres/streaming";

/** Checks a decision against each index that it concerns, writes it to the log, and returns those indices. */
export async function recordDecision(bus: Bus, decision: OperatorDecision): Promise<string[]> {
  const { kind, id, index, effective, source } = decision;
  // It shares its topic with loads, and a partition has one writer.
  const writer = await bus.log.writer("load");
  try {
    const { reference, rulebooks, days, sources } = await readStanding(bus, decision);
    checkDecision(decision, reference.instruments);
    if (index !== undefined && !rulebooks.has(index))
      throw new InputError(`no index ${index} is loaded; ${suggest(index, [...rulebooks.keys()])}`);
    if (kind === "prefer" && !sources.has(source ?? "")) {
      throw new InputError(
        `${source ?? ""} has announced no action of ${id} for ${effective}; these have: ${[...sources].join(", ") || "none"}`,
      );
    }
    const concerned = [...rulebooks.values()].flatMap((rulebook) => {
      const { closedOn = "", day } = days.get(rulebook.id) ?? {};
      const holding = day?.holdings.find((member) => member.id === id);
      if (index === undefined ? !holding : index !== rulebook.id) return [];
      if (kind !== "prefer" && effective <= closedOn)
        throw new InputError(`${rulebook.id} has already closed on ${closedOn}; choose a later date`);
      checkNotice(decision, rulebook, reference.calendars.get(rulebook.calendar), holding);
      return rulebook.id;
    });
    await writer.commit([
      bus.record("reference", {
        instruments: [],
        extensions: [],
        closures: [],
        withholding: [],
        decisions: [decision],
      }),
    ]);
    return concerned;
  } finally {
    await writer.close();
  }
}

async function readStanding(bus: Bus, { id, effective }: OperatorDecision) {
  const reference = new Reference();
  const rulebooks = new Map<string, Rulebook>();
  const days = new Map<string, { closedOn?: string; day?: OpenDay }>();
  const sources = new Set<string>();
  const topics = ["reference", "rulebooks", "state.index-calculator", "actions.raw"] as const;
  await bus.scan(
    topics.flatMap((topic) => bus.places(topic)),
    ({ topic, key, value }) => {
      try {
        if (topic === "reference") reference.apply(value);
        else if (topic === "state.index-calculator")
          days.set(key ?? "", { closedOn: value.closed?.date, day: value.open ?? value.closed });
        else if (topic === "actions.raw" && value.id === id && value.exDate === effective)
          sources.add(value.source ?? UNNAMED_SOURCE);
        else if (topic === "rulebooks" && !rulebooks.has(value.id)) {
          rulebooks.set(value.id, parseRulebook(value.rulebook, value.id).rulebook);
          days.set(value.id, { closedOn: value.start?.date, day: value.start });
        }
      } catch (error) {
        // The services have rejected this record too.
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  return { reference, rulebooks, days, sources };
}
