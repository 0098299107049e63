import { type Currency, majorCurrency } from "@laspeyres/market";

/** Node has names for withdrawn currencies too, which long histories need. */
const NAMES = new Intl.DisplayNames("en", { type: "currency", fallback: "none" });

export function isCurrency(code: Currency): boolean {
  return /^[A-Z]{3}$/.test(code) && NAMES.of(majorCurrency(code)) !== undefined;
}
