import { readdirSync, readFileSync } from "node:fs";
import { canonicalJson } from "@laspeyres/market";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRulebook } from "./parse-rulebook.js";

const folder = new URL("../shipped/", import.meta.url);
const shipped = readdirSync(folder).map(
  (name) => parseRulebook(readFileSync(new URL(name, folder), "utf8"), name).canonical,
);

function outcome(text) {
  try {
    const parsed = parseRulebook(text, "one.yaml");
    return [parsed.canonical, canonicalJson(parsed.rulebook), parsed.placeOf(["series", 0])];
  } catch (error) {
    return error.message;
  }
}

/** A space in front sends it to the YAML reader. */
function expectAsYaml(text) {
  expect(outcome(text)).toEqual(outcome(` ${text}`));
}

test("canonical text is read as the YAML reader reads it", () => {
  shipped.forEach(expectAsYaml);
  const [first] = shipped;
  expectAsYaml(first.replace("{", `{"id":"TWICE",`));
  const names = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string(),
    fc.constantFrom(null, 7, true, "7", " a  b ", "\u0085\u2028\ufeff\x7f\t\n\0", "\ud800", "a: b # c"),
  );
  const keys = fc.constantFrom("name", "name", "id", "close", "__proto__");
  const property = fc.property(keys, names, (key, value) =>
    expectAsYaml(canonicalJson({ ...JSON.parse(first), [key]: value })),
  );
  fc.assert(property, { numRuns: 60 });
});
