/** Stands for every character beyond ASCII. */
const OTHER = 0x80;
const [POINT, ZERO, COLON] = [46, 48, 58];

const encoder = new TextEncoder();

/** One byte for each character of a text, which a loop reads in half the time that `charCodeAt` takes. */
export class Codes {
  /** A zero follows the text, and what follows that is left from earlier ones. */
  bytes = new Uint8Array(0);

  /** False if any character is beyond ASCII. */
  load(text: string): boolean {
    const { length } = text;
    if (this.bytes.length <= length) this.bytes = new Uint8Array(length * 2 + 1);
    const { bytes } = this;
    const { read, written } = encoder.encodeInto(text, bytes);
    const isAscii = read === length && written === length;
    if (!isAscii) for (let at = 0; at < length; at++) bytes[at] = Math.min(text.charCodeAt(at), OTHER);
    bytes[length] = 0;
    return isAscii;
  }
}

/** Reads a number from some of a text's codes, or gives NaN. */
export type Reading = (bytes: Uint8Array, start: number, end: number) => number;

export const wholeNumber: Reading = (bytes, start, end) => {
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    number = number * 10 + digit;
  }
  return start < end ? number : NaN;
};

/** The time since midnight, from HH:MM:SS with up to 12 decimals. It rounds up, so that no price counts before its time. */
export const clockMs: Reading = (bytes, start, end) => {
  const point = start + "HH:MM:SS".length;
  if (end !== point && (end < point + 2 || end > point + 13 || bytes[point] !== POINT)) return NaN;
  if (bytes[start + 2] !== COLON || bytes[start + 5] !== COLON) return NaN;
  const hours = twoDigits(bytes, start);
  const minutes = twoDigits(bytes, start + 3);
  const seconds = twoDigits(bytes, start + 6);
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  let timeMs = (hours * 60 + minutes) * 60 + seconds;
  let finer = 0;
  for (let at = point + 1; at < end || at <= point + 3; at++) {
    const digit = at < end ? (bytes[at] ?? 0) - ZERO : 0;
    if (digit < 0 || digit > 9) return NaN;
    if (at <= point + 3) timeMs = timeMs * 10 + digit;
    else finer |= digit;
  }
  return finer > 0 ? timeMs + 1 : timeMs;
};

/** Over 99 unless both are digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = (bytes[at] ?? 0) - ZERO;
  const units = (bytes[at + 1] ?? 0) - ZERO;
  return tens >= 0 && units >= 0 && units <= 9 ? tens * 10 + units : 100;
}

export function hasAt(bytes: Uint8Array, start: number, expected: Uint8Array): boolean {
  for (let at = 0; at < expected.length; at++) if (bytes[start + at] !== expected[at]) return false;
  return true;
}

/** The last date that was read in full. Nearly every time falls on it, and needs only its clock read. */
export class RecentDay {
  #written = "";
  #prefix = encoder.encode("none");
  #dayMs = NaN;

  /** `written` is all that comes before the clock. */
  remember(written: string, date: string): void {
    if (written === this.#written) return;
    [this.#written, this.#prefix, this.#dayMs] = [written, encoder.encode(written), Date.parse(date)];
  }

  timeMs(bytes: Uint8Array, start: number, end: number): number {
    const prefix = this.#prefix;
    return hasAt(bytes, start, prefix) ? this.#dayMs + clockMs(bytes, start + prefix.length, end) : NaN;
  }
}
