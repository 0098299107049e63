import { InputError, messageOf } from "@laspeyres/market";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { z } from "zod";
import { suggest } from "./nearest.js";
import type { Rulebook } from "./rulebook.js";
import { rulebookDocument, toRulebook } from "./schema.js";

type Path = readonly PropertyKey[];

export interface ParsedRulebook {
  readonly rulebook: Rulebook;
  /** Its keys and values as JSON, free of layout and comments. It parses to the same rulebook. */
  readonly canonical: string;
  /** `file:line` of a key, or of the nearest thing around it that is written. */
  placeOf(path: Path): string;
}

/** Reads YAML or JSON, and lists every problem with its line. `file` is only the name that messages give. */
export function parseRulebook(text: string, file: string): ParsedRulebook {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const placeAt = (offset: number) => `${file}:${lineCounter.linePos(offset).line}`;
  const [syntaxError] = document.errors;
  if (syntaxError) throw new InputError(`${placeAt(syntaxError.pos[0])}: ${syntaxError.message}`);

  const placeOf = (path: Path) => placeAt(offsetOf(document, path));
  const written = plainValues(document, file);
  const result = rulebookDocument.safeParse(written, { error: explain });
  if (result.success)
    return { rulebook: toRulebook(result.data), canonical: canonicalJson(written), placeOf };
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => {
          const hint = suggest(key, issue.message.split(" "));
          return { path: [...issue.path, key], message: `is not a known key; ${hint}` };
        })
      : [issue],
  );
  problems.sort((left, right) => offsetOf(document, left.path) - offsetOf(document, right.path));
  throw new InputError(problems.map(({ path, message }) => `${placeOf(path)}: ${nameOf(path)} ${message}`));
}

/** Numbers stay the text that was written, so that none passes through a binary float. */
function plainValues(document: Document, file: string): unknown {
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === "number") node.value = node.source;
    },
    Pair: (_, pair) => (isScalar(pair.value) && pair.value.value === null ? visit.REMOVE : undefined),
  });
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${file}:1: ${messageOf(error)}`);
  }
}

function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === "object" && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([left], [right]) => (left < right ? -1 : 1)))
      : item,
  );
}

const KINDS: Readonly<Record<string, string>> = {
  object: "a mapping of keys",
  array: "a list",
  string: "text",
};

/** For an unknown key, the message carries the valid ones: only here is the schema at hand. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    return issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape).join(" ") : "";
  }
  if (issue.input === undefined) return "is missing";
  if (issue.code === "invalid_type") return `must be ${KINDS[issue.expected] ?? issue.expected}`;
  if (issue.code === "too_small") return "is empty";
  if (issue.code !== "invalid_value") return undefined;
  const written = typeof issue.input === "string" ? issue.input : JSON.stringify(issue.input);
  return `"${written}" is not known; ${suggest(written, issue.values.map(String))}`;
}

function nameOf(path: Path): string {
  const name = path.map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${String(step)}`)).join("");
  return name === "" ? "the rulebook" : name.replace(/^\./, "");
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const item = isSeq(node) && typeof step === "number" ? node.items[step] : undefined;
    const marker = pair?.key ?? item;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : item;
  }
  return offset;
}
