/** Stands for every character beyond ASCII. */
const OTHER = 0x80;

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
