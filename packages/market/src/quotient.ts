import { fromLowestFirst, roundInPlace, staysBy, WORD, WORD_DIGITS } from "./decimal-digits.js";
import type { Decimal } from "./decimal.js";

/** The first may be zero, eight hold 50 digits, and one more decides the rounding. */
const WORDS = 10;
/** A remainder below this, with the next word brought down, is still below 2^53. */
const MAX_DIVISOR = 8e8;

/** Shared, and lowest first. */
const words = new Int32Array(WORDS + 1);

/** Equals `value.div(divisor)`. A price has few digits, so dividing by one can be done as on paper, in exact floats. */
export function quotient(value: Decimal, divisor: Decimal): Decimal {
  if (staysBy(value, divisor)) return value;
  const isShort = value.isFinite() && divisor.isFinite() && value.d.length <= WORDS && divisor.d.length <= 2;
  if (!isShort || value.s < 0 || divisor.s < 0) return value.div(divisor);
  // Both are scaled by the same power of ten, until the divisor is whole.
  let whole = divisor.d[0] ?? 0;
  let fraction = divisor.d.length > 1 ? (divisor.d[1] ?? 0) : 0;
  let scale = 1;
  for (; fraction > 0; scale *= 10) {
    whole = whole * 10 + Math.floor((fraction * 10) / WORD);
    fraction = (fraction * 10) % WORD;
  }
  if (whole === 0 || whole > MAX_DIVISOR) return value.div(divisor);

  words[WORDS] = 0;
  for (let index = 0, remainder = 0; index < WORDS; index++) {
    const dividend = remainder * WORD + (index < value.d.length ? (value.d[index] ?? 0) : 0) * scale;
    let part = Math.floor(dividend / whole);
    remainder = dividend - part * whole;
    let at = WORDS - 1 - index;
    // Scaling can lift a part above a word.
    for (; part >= WORD; part += words[++at] ?? 0) {
      const carry = Math.floor(part / WORD);
      words[at] = part - carry * WORD;
      part = carry;
    }
    words[at] = part;
  }
  const low = roundInPlace(words, 0, WORDS);
  const place = Math.floor(value.e / WORD_DIGITS) - Math.floor(divisor.e / WORD_DIGITS);
  return fromLowestFirst(words, low, WORDS, WORDS - 1 - place);
}
