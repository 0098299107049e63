import type { StepOf } from "@laspeyres/rulebooks";
import type { Notice } from "../notice.js";

export function shortfallOf({ name, minCount = 0 }: StepOf<"top" | "quotas">, count: number): Notice[] {
  const message = `only ${count} qualify, where "${name}" wants at least ${minCount}`;
  return count < minCount ? [{ kind: "review-shortfall", message }] : [];
}
