export * from "./accrued.js";
export * from "./cash-flows.js";
export * from "./check-terms.js";
export type { CashFlow } from "./periods.js";
export { settlementDate } from "./settlement.js";
export {
  type BondTerms,
  COUPON_FREQUENCIES,
  type CouponFrequency,
  DAY_COUNTS,
  type DayCount,
  type SinkingInstalment,
} from "./terms.js";
export * from "./yield.js";
