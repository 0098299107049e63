import { HOUR_MS, known } from "@laspeyres/market";
import { z } from "zod";
import { CONVENTION_NAMES, CONVENTIONS, type Treatment } from "./conventions.js";
import * as field from "./fields.js";
import type { Rulebook } from "./rulebook.js";

const MAX_DECIMALS = 20;

function parseDecimals(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= MAX_DECIMALS ? Number(text) : undefined;
}

const decimals = field.scalar(`a whole number from 0 to ${MAX_DECIMALS}`, parseDecimals).optional();
const decimalsOrAll = field
  .scalar(`a whole number from 0 to ${MAX_DECIMALS}, or all`, (text) =>
    text === "all" ? text : parseDecimals(text),
  )
  .optional();

const treatment = z.strictObject({
  special_dividend: z.enum(["gross", "net", "ignored"]).optional(),
  capital_repayment: z.enum(["applied", "ignored"]).optional(),
  spin_off: z.enum(["add-at-price", "add-at-zero", "drop"]).optional(),
  share_ratio: z.enum(["shares", "divisor"]).optional(),
  reinvest: z.enum(["open", "close"]).optional(),
  decimals: z
    .strictObject({
      level: decimals,
      published: decimals,
      divisor: decimalsOrAll,
      price: decimalsOrAll,
      free_float: decimalsOrAll,
      fx: decimalsOrAll,
      cap_factor: decimalsOrAll,
      index_shares: decimalsOrAll,
    })
    .optional(),
});

function override(convention: Treatment, given: z.output<typeof treatment> = {}): Treatment {
  const [usual, places] = [convention.decimals, given.decimals ?? {}];
  const choose = (chosen: number | "all" | undefined, otherwise: number | undefined) =>
    chosen === "all" ? undefined : (chosen ?? otherwise);
  // Unless the convention publishes fewer decimals than it calculates, one number sets both.
  const twoSteps = usual.level > usual.published;
  const published = places.published ?? (twoSteps ? undefined : places.level) ?? usual.published;
  return {
    specialDividend: given.special_dividend ?? convention.specialDividend,
    capitalRepayment: given.capital_repayment ?? convention.capitalRepayment,
    spinOff: given.spin_off ?? convention.spinOff,
    shareRatio: given.share_ratio ?? convention.shareRatio,
    reinvest: given.reinvest ?? convention.reinvest,
    decimals: {
      level: places.level ?? (twoSteps ? Math.max(usual.level, published) : published),
      published,
      divisor: choose(places.divisor, usual.divisor),
      price: choose(places.price, usual.price),
      freeFloat: choose(places.free_float, usual.freeFloat),
      fx: choose(places.fx, usual.fx),
      capFactor: choose(places.cap_factor, usual.capFactor),
      indexShares: choose(places.index_shares, usual.indexShares),
    },
  };
}

const series = z
  .array(
    z.strictObject({
      id: field.identifier,
      return: z.enum(["price", "net", "gross"]),
      currency: field.currency,
    }),
  )
  .min(1, "needs at least one entry")
  .superRefine((list, context) => {
    list.forEach(({ id }, index) => {
      if (list.findIndex((other) => other.id === id) === index) return;
      context.addIssue({ code: "custom", path: [index, "id"], message: `"${id}" names two series` });
    });
  });

const intraday = z
  .strictObject({
    every: field.durationMs,
    from: field.timeOfDay,
    to: field.timeOfDay,
    zone: field.zone,
    price: z.enum(["last", "mid"]).default("last"),
  })
  .refine(({ from, to }) => from <= to, {
    path: ["to"],
    error: `is before "from"; choose a zone in which the hours do not cross midnight`,
  })
  .transform(({ every, ...rest }) => ({ everyMs: every, ...rest }));

export const rulebookDocument = z.strictObject({
  id: field.identifier,
  name: z.string().min(1).optional(),
  convention: z.enum(CONVENTION_NAMES),
  calendar: field.calendar,
  base: z.strictObject({ date: field.date, level: field.positiveDecimal }),
  series,
  composition: z.string().min(1),
  intraday: intraday.optional(),
  close: z.strictObject({ wait: field.durationMs }).optional(),
  treatment: treatment.optional(),
});

export function toRulebook({ close, ...given }: z.output<typeof rulebookDocument>): Rulebook {
  return {
    ...given,
    name: given.name ?? given.id,
    series: [known(given.series[0], "the first series"), ...given.series.slice(1)],
    closeWaitMs: close?.wait ?? HOUR_MS,
    treatment: override(CONVENTIONS[given.convention], given.treatment),
  };
}
