export type * from "./adapter.js";
export { adapterOf } from "./adapters/adapters.js";
export type { Connection, Dialogue } from "./definition/connection.js";
export * from "./definition/parse-feed.js";
export type { Alias, FeedDefinition } from "./definition/schema.js";
export { Book } from "./fix/book.js";
export * from "./fix/message.js";
export * from "./limits.js";
export * from "./parser.js";
export { shifted } from "./values.js";

/** The folder of the shipped feeds, each named `<name>.yaml`. */
export const SHIPPED_FEEDS = new URL("../shipped/", import.meta.url);
