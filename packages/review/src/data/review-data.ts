import type { ActionSchedule, CloseHistory, MarketData, Research } from "@laspeyres/market";

/** What a review may ask about the market. */
export interface ReviewData extends MarketData, Research {
  readonly closes: Pick<CloseHistory, "latest" | "between" | "lastDate">;
  readonly actions: Pick<ActionSchedule, "between"> & Partial<Pick<ActionSchedule, "endings">>;
}
