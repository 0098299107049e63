import type { Problems } from "@laspeyres/files";
import { groupBy } from "@laspeyres/market";
import type { Entry, Fields } from "../download.js";
import type { ImportOptions } from "../options.js";
import type { StoredTable } from "./stored-table.js";
import type { Rows, Subject } from "./subjects.js";

export interface Merged extends StoredTable {
  /** How many entries were new, gave values to empty cells, replaced a value, and yielded to one. */
  readonly counts: Readonly<Record<"added" | "completed" | "overwritten" | "kept as they were", number>>;
  readonly isChanged: boolean;
}

/** The stored rows in their order, then the new ones. Only `conflicts` lets a stored value change. */
export function merge(
  subject: Subject,
  stored: StoredTable,
  entries: readonly Entry[],
  conflicts: ImportOptions["conflicts"],
  problems: Problems,
): Merged {
  const groups = groupBy(stored.rows, subject.nameOf);
  const counts = { added: 0, completed: 0, overwritten: 0, "kept as they were": 0 };
  const added: Fields[] = [];
  const replacements = new Map<Fields, Rows>();
  const replace = (old: Rows, rows: Rows) =>
    old.forEach((row, index) => replacements.set(row, index === 0 ? rows : []));
  for (const [name, { place, rows }] of agreed(subject, entries, problems)) {
    const old = groups.get(name);
    if (!old) {
      for (const row of rows) added.push(row);
      counts.added++;
      continue;
    }
    const [fixed, difference] = [subject.fixed?.(old, rows), subject.difference(old, rows)];
    const finding = `${place}: ${name} has ${String(fixed ?? difference)} as in ${stored.fileName}`;
    if (fixed !== undefined)
      problems.add(`${finding}; give another listing its own id, or correct whichever is wrong`);
    else if (difference === undefined) {
      if (!subject.byField || !fillsGap(joined(old), rows[0])) continue;
      replace(old, [joined([...rows, ...old])]);
      counts.completed++;
    } else if (conflicts === "overwrite") {
      replace(old, subject.byField ? [joined([...old, ...rows])] : rows);
      counts.overwritten++;
    } else if (conflicts === "keep-existing") counts["kept as they were"]++;
    else problems.add(`${finding}; pass --overwrite or --keep-existing`);
  }
  const rows = stored.rows.flatMap((row) => replacements.get(row) ?? [row]).concat(added);
  const used = subject.table.columns.filter(
    ({ name, required }) => required || rows.some((row) => row[name] !== undefined),
  );
  const columns = [...new Set([...stored.columns, ...used.map(({ name }) => name)])];
  return {
    fileName: stored.fileName,
    columns,
    rows,
    counts,
    isChanged: added.length + replacements.size > 0,
  };
}

/** One entry for each name. Where the downloads contradict each other, no flag can say which is right. */
function agreed(subject: Subject, entries: readonly Entry[], problems: Problems): Map<string, Entry> {
  const byName = new Map<string, Entry>();
  for (const entry of entries) {
    const name = subject.nameOf(entry.rows[0]);
    const first = byName.get(name);
    const difference =
      first && (subject.fixed?.(first.rows, entry.rows) ?? subject.difference(first.rows, entry.rows));
    if (!first) byName.set(name, entry);
    else if (difference !== undefined)
      problems.add(`${entry.place}: ${name} has ${difference} as at ${first.place}; keep only one`);
    else if (subject.byField) byName.set(name, { ...first, rows: [joined([entry.rows[0], first.rows[0]])] });
  }
  return byName;
}

function fillsGap(old: Fields, fresh: Fields): boolean {
  return Object.keys(fresh).some((field) => fresh[field] !== undefined && old[field] === undefined);
}

/** Each field from the last row that has it. */
function joined(rows: Rows): Fields {
  return Object.fromEntries(
    rows.flatMap((row) => Object.entries(row).filter(([, value]) => value !== undefined)),
  );
}
