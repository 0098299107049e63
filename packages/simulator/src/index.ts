export * from "./sample-indices.js";
export * from "./simulate-market.js";
export * from "./simulate-quotes.js";
export type * from "./settings.js";
