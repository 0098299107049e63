import { z } from "zod";
import { oneKindOf } from "../alternatives.js";
import { Formula } from "../formula/expression.js";
import { parseFormula } from "../formula/parse-formula.js";
import { amount, formula, fraction, label, phrase } from "./fields.js";

const cap = z
  .strictObject({
    cap: label.describe("The most that one instrument may weigh. The value is the limit's name."),
    max: amount.describe("A share such as 5%, or a formula for each instrument."),
  })
  .transform(({ cap: name, ...rest }) => ({ kind: "cap" as const, name, ...rest }));

const rankCap = z
  .strictObject({
    rank_cap: label.describe("Caps that depend on rank. The value is the limit's name."),
    by: amount.describe("Ranks from the highest down, on the weighting date."),
    max: z.array(fraction).min(1).describe("The caps of the first, the second and so on."),
    rest: fraction.describe("The cap of all the others."),
  })
  .transform(({ rank_cap: name, ...rest }) => ({ kind: "rank_cap" as const, name, ...rest }));

const groupCap = z
  .strictObject({
    group_cap: label.describe("The most that a group may weigh together. The value is the limit's name."),
    per: formula("any").describe("What a group has in common, such as issuer, country or an attribute."),
    max: fraction.describe("The cap of each group."),
  })
  .transform(({ group_cap: name, ...rest }) => ({ kind: "group_cap" as const, name, ...rest }));

const concentration = z
  .strictObject({
    concentration: label.describe("Limits the sum of the large weights. The value is the limit's name."),
    above: fraction.describe("A weight above this is large."),
    max: fraction.describe("The most that the large weights may sum to."),
  })
  .transform(({ concentration: name, ...rest }) => ({ kind: "concentration" as const, name, ...rest }));

const floor = z
  .strictObject({
    floor: label.describe("The least that one instrument may weigh; it yields to a lower cap."),
    min: amount.describe("A share such as 0.5%, or a formula for each instrument."),
  })
  .transform(({ floor: name, ...rest }) => ({ kind: "floor" as const, name, ...rest }));

const limit = oneKindOf("limit", { cap, rank_cap: rankCap, group_cap: groupCap, concentration, floor });

export const weight = z
  .strictObject({
    by: phrase((text) => new Formula(text, parseFormula(text === "equal" ? "1" : text), "number")).describe(
      "equal, or a formula that weights are in proportion to.",
    ),
    adjust_by: amount
      .optional()
      .describe("A factor on each raw weight, which may read the weights that there would be without it."),
    limits: z.array(limit).default([]).describe("All of them hold at once, whatever their order."),
    shares_fixed_on: z
      .enum(["weighting", "implementation"])
      .default("weighting")
      .describe("The close at which weights become index shares."),
    cap_factors: z
      .enum(["largest-is-1", "weight-ratio"])
      .optional()
      .describe(
        "Holds shares outstanding, free float and a cap factor apart, and says how that factor is scaled.",
      ),
  })
  .refine((given) => !given.cap_factors || given.shares_fixed_on === "weighting", {
    path: ["cap_factors"],
    error: `are set on the weighting date, so they cannot go with "shares_fixed_on: implementation"`,
  })
  .transform(({ shares_fixed_on: sharesFixedOn, cap_factors: capFactors, adjust_by: adjustBy, ...rest }) => ({
    ...rest,
    adjustBy,
    sharesFixedOn,
    capFactors,
  }));

export type Limit = z.output<typeof limit>;
