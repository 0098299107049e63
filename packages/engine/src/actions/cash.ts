import {
  type CashDistribution,
  type Decimal,
  InputError,
  type MarketData,
  ONE,
  type TreasuryDividend,
  ZERO,
} from "@laspeyres/market";
import type { Series, Treatment } from "@laspeyres/rulebooks";
import type { Valuation } from "../basket.js";
import { type Holding, indexShares, ofSeries } from "../state.js";
import { adjusted, type Adjustment, refuseExcess } from "./adjustment.js";

type Payment = CashDistribution | TreasuryDividend;

/** Cash leaves the company, so its price falls by what each series counts as paid. */
export function payCash(holding: Holding, payment: Payment, valuation: Valuation): Adjustment {
  const { series, treatment } = valuation.rulebook;
  const gross = holding.prices.map((price) => grossAmount(holding, price, payment, valuation));
  refuseExcess(holding, gross);
  const counted = series.map((one, index) => {
    const basis = basisOf(payment, one, treatment);
    if (basis === "ignored") return ZERO;
    return ofSeries(gross, index).times(
      basis === "net" ? ONE.minus(taxRate(payment, valuation.market)) : ONE,
    );
  });
  if (counted.every((amount) => amount.isZero())) return { holdings: [], neutral: true };

  if (treatment.reinvest === "close" && isRegular(payment)) {
    const shares = indexShares(holding, treatment.decimals);
    const cash = counted.map((amount, index) => amount.times(shares).plus(holding.cash?.[index] ?? ZERO));
    return { holdings: [{ ...adjusted(holding, holding.prices, payment, valuation), cash }], neutral: true };
  }
  const prices = holding.prices.map((price, index) => price.minus(ofSeries(counted, index)));
  return { holdings: [adjusted(holding, prices, payment, valuation)], neutral: false };
}

function isRegular({ type }: Payment): boolean {
  return type !== "special_dividend" && type !== "capital_repayment";
}

function grossAmount(holding: Holding, price: Decimal, payment: Payment, { conversion }: Valuation): Decimal {
  if (payment.type === "treasury_dividend")
    return price.times(payment.new).div(payment.held.plus(payment.new));
  return payment.amount.times(conversion.rate(payment.currency ?? holding.currency, holding.currency));
}

function basisOf(payment: Payment, series: Series, treatment: Treatment): "gross" | "net" | "ignored" {
  if (payment.type === "capital_repayment") {
    return series.return === "price" && treatment.capitalRepayment === "ignored" ? "ignored" : "gross";
  }
  if (series.return !== "price") return series.return;
  return payment.type === "special_dividend" ? treatment.specialDividend : "ignored";
}

/** The share of the payment that the domicile withholds. An unknown rate is an error, never zero. */
function taxRate({ id, exDate, franked = ZERO, conduit = ZERO }: Payment, market: MarketData): Decimal {
  const country = market.instruments.get(id)?.country;
  if (country === undefined)
    throw new InputError(`its tax is unknown, as ${id} has no country in instruments.csv`);
  const rate = market.withholding.on(country, exDate);
  if (!rate)
    throw new InputError(`its tax is unknown, as withholding.csv has no rate for ${country} on that date`);
  return rate.times(ONE.minus(franked).minus(conduit));
}
