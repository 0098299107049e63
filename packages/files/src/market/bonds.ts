import {
  type BondTerms,
  type Calendars,
  checkBondTerms,
  compareText,
  groupBy,
  InputError,
  type Instrument,
} from "@laspeyres/market";
import { quoted } from "../problems.js";
import type { InputFile } from "../table/bytes.js";
import { collectTable, type Reading } from "../table/read-table.js";
import { termsOf } from "./bond-terms.js";
import { FirstRows } from "./first-rows.js";
import { BONDS, SINKING } from "./tables.js";

/** Each is undefined when its own file has faults, and is then not used to blame another. */
interface Known {
  readonly instruments: ReadonlyMap<string, Instrument> | undefined;
  readonly calendars: Calendars | undefined;
}

/** Far more often the months between coupons than the coupons in a year. */
const DOUBTFUL_FREQUENCIES = [3, 6];

/** The instruments, with the terms of those that are bonds. */
export async function withBondTerms(
  bondsFile: InputFile | undefined,
  sinkingFile: InputFile | undefined,
  known: Known,
  reading: Reading,
): Promise<Map<string, Instrument>> {
  const countBefore = reading.problems.count;
  const bullets = await readTerms(bondsFile, known, reading);
  const isSound = reading.problems.count === countBefore;
  const sinkers = await readSinking(sinkingFile, isSound ? bullets : undefined, reading);
  const instruments = [...(known.instruments?.values() ?? [])].map((instrument) => {
    const bond = sinkers.get(instrument.id) ?? bullets.get(instrument.id);
    return bond ? { ...instrument, bond } : instrument;
  });
  const [bare, ...others] = instruments.filter(({ type, bond }) => type === "bond" && !bond);
  if (bare && isSound) {
    reading.options.warn?.(
      `${bondsFile?.name ?? "bonds.csv"}: there are no terms for ${quoted(bare.id)}` +
        `${others.length > 0 ? ` and ${others.length} more` : ""}; the prices of such a bond are taken ` +
        `to include accrued interest, and it pays only what the actions announce`,
    );
  }
  return new Map(instruments.map((instrument) => [instrument.id, instrument]));
}

async function readTerms(
  file: InputFile | undefined,
  known: Known,
  reading: Reading,
): Promise<Map<string, BondTerms>> {
  const firstRows = new Map<string, { line: number; text: string }>();
  const rows = await collectTable(file, BONDS, reading, (row) => {
    const [id, terms] = [row.need(BONDS.column.id), termsOf(row)];
    checkListing(id, known);
    const [first, text] = [firstRows.get(id), JSON.stringify(terms)];
    if (first?.text === text) return undefined;
    if (first)
      throw new InputError(`${quoted(id)} has other terms on line ${first.line}; keep only the right row`);
    firstRows.set(id, { line: row.line, text });
    if (DOUBTFUL_FREQUENCIES.includes(terms.frequency)) {
      reading.options.warn?.(
        `${row.place}: frequency ${terms.frequency} is read as coupons in a year; ` +
          `for one every ${terms.frequency} months, write ${12 / terms.frequency}`,
      );
    }
    return [id, terms] as const;
  });
  return new Map(rows);
}

function checkListing(id: string, { instruments, calendars }: Known): void {
  if (!instruments) return;
  const instrument = instruments.get(id);
  if (!instrument)
    throw new InputError(
      `id ${quoted(id)} is not among the instruments; letter case and leading zeros count`,
    );
  if (instrument.type !== "bond") {
    throw new InputError(
      `${quoted(id)} has the type ${instrument.type} among the instruments; make it bond, or remove these terms`,
    );
  }
  // Settlement and ex-coupon days are counted on its exchange's calendar.
  calendars?.get(instrument.exchange);
}

/** The terms of the bonds that have instalments. */
async function readSinking(
  file: InputFile | undefined,
  bullets: ReadonlyMap<string, BondTerms> | undefined,
  reading: Reading,
): Promise<Map<string, BondTerms>> {
  const { column } = SINKING;
  const firstRows = new FirstRows();
  const countBefore = reading.problems.count;
  const rows = await collectTable(file, SINKING, reading, (row) => {
    const [id, date, fraction] = [row.need(column.id), row.need(column.date), row.need(column.fraction)];
    const terms = bullets?.get(id);
    if (bullets && !terms) throw new InputError(`id ${quoted(id)} has no terms; give it a row in bonds.csv`);
    // What is due at maturity can be judged only with the rest.
    if (terms && date !== terms.maturity) checkBondTerms({ ...terms, sinking: [{ date, fraction }] });
    const isNew = firstRows.isNew(row, `the sinking payment of ${id} on ${date}`, fraction.toString());
    return isNew ? { id, date, fraction, place: row.place } : undefined;
  });
  const sinkers = new Map<string, BondTerms>();
  if (reading.problems.count > countBefore) return sinkers;
  for (const [id, instalments] of groupBy(rows, (row) => row.id)) {
    const bullet = bullets?.get(id);
    if (!bullet) continue;
    const sinking = instalments
      .map(({ date, fraction }) => ({ date, fraction }))
      .sort((left, right) => compareText(left.date, right.date));
    try {
      checkBondTerms({ ...bullet, sinking });
      sinkers.set(id, { ...bullet, sinking });
    } catch (error) {
      reading.problems.absorb(error, instalments.at(-1)?.place);
    }
  }
  return sinkers;
}
