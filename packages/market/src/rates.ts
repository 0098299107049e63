import { compareText, entry } from "./collections.js";
import { type Currency, majorCurrency, unitValue } from "./currency.js";
import { type Decimal, ONE, round } from "./decimal.js";

/** One `base` costs `rate` of `quote`. Both are major currencies. */
export interface Rate {
  readonly base: Currency;
  readonly quote: Currency;
  readonly rate: Decimal;
  /** How fresh it is. Stamps compare as text, and the greater is the fresher; a fix's stamp is its date. */
  readonly asOf: string;
}

/** A rate kept as a fraction, so that a cross is divided only once. It is as fresh as its stalest leg. */
interface Route {
  readonly numerator: Decimal;
  readonly denominator: Decimal;
  readonly asOf: string;
}

/** Fresher than any date: a currency's rate against itself. */
const ALWAYS = "~";
const MAX_LEGS = 3;
const VEHICLES = ["USD", "EUR"];

/** A set of rates, with the inverses and crosses that follow from them. */
export class Rates {
  readonly #legs = new Map<Currency, Map<Currency, Route>>();
  readonly #routes = new Map<Currency, Map<Currency, Route>>();

  constructor(rates: Iterable<Rate>) {
    const given = [...rates];
    // Inverses go in first, so that a rate quoted in the direction asked wins a tie.
    for (const { base, quote, rate, asOf } of given) {
      this.#addLeg(quote, base, { numerator: ONE, denominator: rate, asOf });
    }
    for (const { base, quote, rate, asOf } of given) {
      this.#addLeg(base, quote, { numerator: rate, denominator: ONE, asOf });
    }
  }

  /**
   * What one `from` costs in `to`, by the freshest route; among equals, by the shortest, then through USD or EUR.
   * `decimals` rounds the rate between the major currencies, before a minor unit scales it.
   */
  convert(from: Currency, to: Currency, decimals?: number): { rate: Decimal; asOf: string } | undefined {
    const source = majorCurrency(from);
    const route = entry(this.#routes, source, () => this.#search(source)).get(majorCurrency(to));
    if (!route) return undefined;
    const major = round(route.numerator.div(route.denominator), decimals);
    return { rate: major.times(unitValue(from)).div(unitValue(to)), asOf: route.asOf };
  }

  #addLeg(from: Currency, to: Currency, leg: Route): void {
    const legs = entry(this.#legs, from, () => new Map<Currency, Route>());
    if (leg.asOf >= (legs.get(to)?.asOf ?? "")) legs.set(to, leg);
  }

  #search(source: Currency): Map<Currency, Route> {
    const best = new Map([[source, { numerator: ONE, denominator: ONE, asOf: ALWAYS }]]);
    for (let length = 1; length <= MAX_LEGS; length++) {
      for (const [via, route] of [...best].sort(([left], [right]) => compareVehicles(left, right))) {
        for (const [to, leg] of this.#legs.get(via) ?? []) {
          const asOf = leg.asOf < route.asOf ? leg.asOf : route.asOf;
          if (asOf <= (best.get(to)?.asOf ?? "")) continue;
          const numerator = route.numerator.times(leg.numerator);
          best.set(to, { numerator, denominator: route.denominator.times(leg.denominator), asOf });
        }
      }
    }
    return best;
  }
}

function compareVehicles(left: Currency, right: Currency): number {
  const rank = (currency: Currency) =>
    VEHICLES.includes(currency) ? VEHICLES.indexOf(currency) : VEHICLES.length;
  return rank(left) - rank(right) || compareText(left, right);
}
