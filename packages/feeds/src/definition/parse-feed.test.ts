import { expect, test } from "vitest";
import { feedOf } from "../feed.fixture.js";
import { parsePublished } from "./parse-feed.js";

const START = "name: f\nformat: alpaca\n";

test.each([
  [`${START}rnak: backup`, 'feed.yaml:3: rnak is not a known key; did you mean "rank"?'],
  ["name: f\nformat: alpacca", 'feed.yaml:2: format is not known; did you mean "alpaca"?'],
  ["name: f\nformat: json", "feed.yaml:1: mapping is missing"],
  ["name: f\nlike: databent", 'feed.yaml:2: like names no shipped feed; did you mean "databento"?'],
  [
    `${START}connection:\n  type: websockt`,
    'feed.yaml:4: connection.type is not known; did you mean "websocket"?',
  ],
  [
    `${START}symbols:\n  - { symbol: X, id: A, to: 2020-01-02 }\n  - { symbol: X, id: B, from: 2020-01-02 }`,
    "feed.yaml:5: symbols[2] gives X a second meaning while it is A",
  ],
  [
    "name: f\nformat: json\nmapping:\n  symbol: s\n  records: [{ kind: halt }]\n  time: { field: t, format: yyyy-MM-dd HH:mm }",
    "feed.yaml:6: mapping.time.format has no offset",
  ],
  [`${START}symbols: ${"[".repeat(20_000)}`, "feed.yaml:3: "],
])("a problem has its line: %#", (text, problem) => expect(() => feedOf(text)).toThrow(problem));

test("a secret written into the file is refused, and not repeated", () => {
  const text = `${START}connection: { type: websocket, url: "wss://me:hunter2@127.0.0.1", secrets: { key: hunter2 } }`;
  expect(() => feedOf(text)).toThrow(/no password in it\n.*where the secret is kept/);
  expect(() => feedOf(text)).not.toThrow(/hunter2/);
});

test("what goes on the log has the symbols as written and the shipped venues, but no connection", () => {
  const { published } = feedOf(
    `${START}symbols: [{ symbol: 0700, id: NO }]\nconnection: { type: websocket, url: "ws://127.0.0.1:1/token" }`,
  );
  expect(published).not.toMatch(/token|auth/);
  expect(parsePublished(published)).toMatchObject({
    symbols: [{ symbol: "0700", id: "NO" }],
    venues: { N: "XNYS" },
  });
});
