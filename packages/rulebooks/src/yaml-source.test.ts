import { expect, test } from "vitest";
import { readYaml } from "./yaml-source.js";

const nested = (depth) => `\n${"[".repeat(depth)}${"]".repeat(depth)}`;
const values = (text) => () => readYaml(text, "x.yaml", "core").values();

test("nesting is refused past 64 levels, however deep it goes", () => {
  expect(values(nested(64))).not.toThrow();
  for (const depth of [65, 50_000])
    expect(values(nested(depth))).toThrow(
      "x.yaml:2: lists and mappings are nested deeper than the limit of 64",
    );
});

test("aliases that multiply are refused, and one with no anchor gets its line", () => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );
  expect(values(["a0: &a0 x", ...levels].join("\n"))).toThrow(
    /aliases expand more often than the limit of 100/,
  );
  expect(values("a: 1\nb: *c")).toThrow("x.yaml:2: the alias *c has no anchor before it");
});
