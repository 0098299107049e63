import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { format } from "prettier";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { rulebookJsonSchema } from "./json-schema.js";
import { parseRulebook } from "./parse-rulebook.js";
import { SHIPPED_RULEBOOKS } from "./shipped.js";

const validate = new Ajv({ allowUnionTypes: true, strictRequired: false }).compile(rulebookJsonSchema());
const textOf = (file: string) => readFileSync(new URL(file, SHIPPED_RULEBOOKS), "utf8");
const quoted = (value: unknown) =>
  JSON.stringify(value, (_, item) => (typeof item === "number" ? String(item) : item));

test("the committed schema is current; `vitest run json-schema --update` rewrites it", async () => {
  const text = await format(JSON.stringify(rulebookJsonSchema()), { parser: "json", printWidth: 110 });
  await expect(text).toMatchFileSnapshot("../rulebook.schema.json");
});

test.each(readdirSync(SHIPPED_RULEBOOKS))(
  "%s meets the schema and means the same, with its numbers quoted or not",
  (file) => {
    const document = parse(textOf(file));
    for (const form of [document, JSON.parse(quoted(document))])
      expect(validate(form) || validate.errors).toBe(true);
    const { rulebook, canonical } = parseRulebook(textOf(file), file);
    expect(`${rulebook.id}.yaml`).toBe(file);
    for (const text of [quoted(document), canonical])
      expect(parseRulebook(text, file).rulebook).toEqual(rulebook);
  },
);

test.each([
  ["a misspelt key", "count: 50", "cuont: 50"],
  ["an unknown step", "- top:", "- best:"],
  ["an unknown convention", "plain", "plane"],
  ["both kinds of basket", "review:", "composition: a.csv\nreview:"],
])("the schema rejects %s", (_, from, to) => {
  expect(validate(parse(textOf("TOP50.yaml").replace(from, to)))).toBe(false);
});

test("every key has a description", () => {
  const bare: string[] = [];
  JSON.stringify(rulebookJsonSchema(), (key, value) => {
    if (key === "properties") bare.push(...Object.keys(value).filter((name) => !value[name].description));
    return value;
  });
  expect(bare).toEqual([]);
});
