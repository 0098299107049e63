// Shortcuts that use a decimal's documented fields: `d` holds its digits in words of seven, aligned on the decimal point
// and with no zero word at either end; `e` is the power of ten of its first digit; `s` is its sign.
import { Decimal } from "./decimal.js";

export const WORD = 1e7;
export const WORD_DIGITS = 7;
const POWERS_OF_TEN = Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6);
const MAX_WORDS = 20;
const WORD_POWERS = Array.from({ length: 2 * MAX_WORDS + 1 }, (_, at) =>
  Number(`1e${(at - MAX_WORDS) * WORD_DIGITS}`),
);

/** Room for words. All such arrays are made alike, so that the code which reads them meets one kind. */
export function zeros(count: number): number[] {
  return new Array<number>(count).fill(0);
}

function digitsIn(word: number): number {
  if (word < 1e3) return word < 10 ? 1 : word < 100 ? 2 : 3;
  return word < 1e5 ? (word < 1e4 ? 4 : 5) : word < 1e6 ? 6 : 7;
}

/** What the 50th digit counts in the word seven below `top`. As 50 is 7 × 7 + 1, that loses one digit fewer than `top` has. */
function lastUnit(top: number): number {
  return POWERS_OF_TEN[digitsIn(top) - 1] ?? 1;
}

/** The decimal with these words, of which the first counts in units of 10^(7 × `place`). Neither end may be zero. */
export function fromWords(words: number[], place: number): Decimal {
  const value = new Decimal(0);
  const fields: { d: number[]; e: number } = value;
  fields.d = words;
  fields.e = place * WORD_DIGITS + digitsIn(words[0] ?? 0) - 1;
  return value;
}

/** The decimal in words that are held lowest first, from `low` to `top`, with the units at `units`. */
export function fromLowestFirst(words: readonly number[], low: number, top: number, units: number): Decimal {
  while (top >= low && words[top] === 0) top--;
  if (top < low) return new Decimal(0);
  while (words[low] === 0) low++;
  const digits = new Array<number>(top - low + 1);
  for (let at = top; at >= low; at--) digits[top - at] = words[at] ?? 0;
  return fromWords(digits, top - units);
}

/** Rounds words that are held lowest first, half up to 50 digits, and returns the lowest place left. It may carry above `top`. */
export function roundInPlace(words: number[], low: number, top: number): number {
  while (top > low && words[top] === 0) top--;
  const cut = top - 7;
  if (cut < low) return low;
  const unit = lastUnit(words[top] ?? 0);
  const dropped = (words[cut] ?? 0) % unit;
  const isUp = unit > 1 ? 2 * dropped >= unit : cut > low && 2 * (words[cut - 1] ?? 0) >= WORD;
  for (let at = low; at < cut; at++) words[at] = 0;
  words[cut] = (words[cut] ?? 0) - dropped + (isUp ? unit : 0);
  for (let at = cut; words[at] === WORD; at++) {
    words[at] = 0;
    words[at + 1] = (words[at + 1] ?? 0) + 1;
  }
  return cut;
}

/** Equals `value.toNumber()`, but a short number is not written out and parsed again. */
export function nearestFloat(value: Decimal): number {
  const place = Math.floor(value.e / WORD_DIGITS);
  if (!(place >= -1 && place <= 1) || value.d.length > 2) return value.toNumber();
  const { d, s } = value;
  // Both the digits and the power are exact, so the one division rounds correctly.
  const digits = (d[0] ?? NaN) * WORD + (d.length > 1 ? (d[1] ?? NaN) : 0);
  return (s * digits) / (WORD_POWERS[1 - place + MAX_WORDS] ?? NaN);
}

/** How many roundings `approximate` can amount to: two for each of three words, the rest left out, the power and the product. */
export const APPROXIMATION_STEPS = 9;

/** A float within a few roundings of it, without `toNumber`'s way through text. NaN if it is vast, minute or no number. */
export function approximate(value: Decimal): number {
  if (!value.isFinite()) return NaN;
  const { d, e, s } = value;
  let digits = 0;
  // The first word is at least 1, so a fifth would add under 10^-21 of the whole.
  for (let word = 0; word < 4; word++) digits = digits * WORD + (word < d.length ? (d[word] ?? 0) : 0);
  return s * digits * (WORD_POWERS[Math.floor(e / WORD_DIGITS) - 3 + MAX_WORDS] ?? NaN);
}

/** Most factors, rates and split ratios are 1. Such a step only rounds, and changes no number that is short enough. */
export function staysBy(value: Decimal, { d, e, s }: Decimal): boolean {
  if (e !== 0 || s !== 1 || d.length !== 1 || d[0] !== 1 || !value.isFinite()) return false;
  const words = value.d;
  return words.length === 8 ? (words[7] ?? 0) % lastUnit(words[0] ?? 0) === 0 : words.length < 8;
}

/** Equals `left.eq(right)`, which copies `right` first. */
export function isEqual(left: Decimal, right: Decimal): boolean {
  if (!left.isFinite() || !right.isFinite() || left.isZero()) return left.eq(right);
  if (left.e !== right.e || left.s !== right.s || left.d.length !== right.d.length) return false;
  for (let at = 0; at < left.d.length; at++) if (left.d[at] !== right.d[at]) return false;
  return true;
}

/** Equals `value.times(factor)`. */
export function timesFactor(value: Decimal, factor: Decimal): Decimal {
  return staysBy(value, factor) ? value : value.times(factor);
}
