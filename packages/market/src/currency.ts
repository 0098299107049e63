import { Decimal, ONE } from "./decimal.js";

/** An ISO 4217 code, or one of the minor units that exchanges quote in. */
export type Currency = string;

const CENT = new Decimal("0.01");
const MAJOR_OF_MINOR = new Map([
  ["GBX", "GBP"],
  ["ILA", "ILS"],
  ["ZAC", "ZAR"],
]);

/** Letter case is free but for one trap: `GBp` is pence and `GBP` is pounds. */
export function parseCurrency(text: string): Currency | undefined {
  if (text === "GBp") return "GBX";
  return /^[A-Za-z]{3}$/.test(text) ? text.toUpperCase() : undefined;
}

export function majorCurrency(currency: Currency): Currency {
  return MAJOR_OF_MINOR.get(currency) ?? currency;
}

/** One unit of `currency`, in its major currency. */
export function unitValue(currency: Currency): Decimal {
  return MAJOR_OF_MINOR.has(currency) ? CENT : ONE;
}
