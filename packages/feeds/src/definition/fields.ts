import { isIsoDate, isZone, parseCurrency, parseDurationMs } from "@laspeyres/market";
import { z } from "zod";

/** Every scalar reaches the schema as the text that was written. */
export function scalar<Value>(expected: string, parse: (text: string) => Value | undefined) {
  return z.string().transform((text, context): Value => {
    const value = parse(text);
    if (value !== undefined) return value;
    context.addIssue({ code: "custom", message: `must be ${expected}` });
    return z.NEVER;
  });
}

export function matching(expected: string, test: (text: string) => boolean) {
  return scalar(expected, (text) => (test(text) ? text : undefined));
}

export function wholeNumber(lowest: number, highest: number) {
  return scalar(`a whole number from ${lowest} to ${highest}`, (text) =>
    /^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest ? Number(text) : undefined,
  );
}

export const text = z.string().min(1);
/** One value stands for a list of one. */
export const texts = z.preprocess(
  (value) => (typeof value === "string" ? [value] : value),
  z.array(z.string()).min(1),
);
export const flag = z.enum(["true", "false"]).transform((value) => value === "true");
export const date = matching("a date as YYYY-MM-DD", isIsoDate);
export const zone = matching("a time zone such as America/New_York", isZone);
export const currency = scalar("a currency or a minor unit, such as GBP or GBX", parseCurrency);
export const durationMs = scalar("a duration from 1ms to 24h, such as 5s", (written) => {
  const value = parseDurationMs(written) ?? 0;
  return value > 0 && value <= 86_400_000 ? value : undefined;
});
export const pattern = scalar("a regular expression", (source) => {
  try {
    return new RegExp(source, "i");
  } catch {
    return undefined;
  }
});
