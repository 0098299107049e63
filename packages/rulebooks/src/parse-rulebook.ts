import { canonicalJson, InputError, messageOf } from "@laspeyres/market";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { parseWith } from "./explain.js";
import type { Path } from "./formula/expression.js";
import type { Rulebook } from "./rulebook.js";
import { checkDocument, rulebookDocument, toRulebook } from "./schema.js";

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
  const result = parseWith(rulebookDocument, written);
  const problems = "value" in result ? checkDocument(result.value) : result.problems;
  if ("value" in result && problems.length === 0)
    return { rulebook: toRulebook(result.value), canonical: canonicalJson(written), placeOf };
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
