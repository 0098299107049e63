import { readdirSync, readFileSync } from "node:fs";
import { encodeFix, parseFeed, parser, SHIPPED_FEEDS } from "./index.js";

export const SHIPPED = new Map(
  readdirSync(SHIPPED_FEEDS).map((file) => [
    file.replace(".yaml", ""),
    readFileSync(new URL(file, SHIPPED_FEEDS), "utf8"),
  ]),
);

export const feedOf = (text) => parseFeed(text, "feed.yaml", SHIPPED);
/** For a shipped feed's name, or a feed's YAML. */
export const parserOf = (feed) => parser(feedOf(SHIPPED.get(feed) ?? feed).definition);

/** From `tag=value` pairs with `|` between them. */
export const fix = (fields) =>
  encodeFix(
    "FIX.4.4",
    fields.split("|").map((field) => field.split("=")),
  );
