import { ANY_OF, HOUR_MS, known } from "@laspeyres/market";
import { z } from "zod";
import { oneOrMore } from "./alternatives.js";
import { CONVENTION_NAMES, CONVENTIONS, type Treatment } from "./conventions.js";
import type { Problem } from "./explain.js";
import * as field from "./fields.js";
import { checkReview } from "./review/check-review.js";
import { review } from "./review/review.js";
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
  special_dividend: z
    .enum(["gross", "net", "ignored"])
    .optional()
    .describe("How a price series counts a special dividend."),
  capital_repayment: z
    .enum(["applied", "ignored"])
    .optional()
    .describe("Whether a price series counts a capital repayment."),
  spin_off: z
    .enum(["add-at-price", "add-at-zero", "drop"])
    .optional()
    .describe("Whether a spun-off company joins, and at what price."),
  share_ratio: z
    .enum(["shares", "divisor"])
    .optional()
    .describe("What absorbs a split: the index shares, or the divisor as in a price-weighted index."),
  reinvest: z
    .enum(["open", "close"])
    .optional()
    .describe("When on its ex-date a regular dividend is reinvested."),
  decimals: z
    .strictObject({
      level: decimals.describe("Of the level as calculated."),
      published: decimals.describe("Of the level as published."),
      divisor: decimalsOrAll.describe("Of the divisor."),
      price: decimalsOrAll.describe("Of prices, as quoted and as adjusted."),
      free_float: decimalsOrAll.describe("Of free-float factors."),
      fx: decimalsOrAll.describe("Of rates between major currencies."),
      cap_factor: decimalsOrAll.describe("Of cap factors."),
      index_shares: decimalsOrAll.describe("Of index shares."),
    })
    .optional()
    .describe("How many decimals each quantity keeps."),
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

const code = (description: string) => z.string().min(1).optional().describe(description);

const identifiers = z.strictObject({
  isin: code("International Securities Identification Number."),
  figi: code("Financial Instrument Global Identifier."),
  sedol: code("Stock Exchange Daily Official List code."),
  cusip: code("CUSIP number."),
  wkn: code("German securities number."),
  ticker: code("The provider's own ticker."),
  bloomberg: code("Bloomberg ticker."),
  reuters: code("Reuters Instrument Code."),
});

const series = z
  .array(
    z.strictObject({
      id: field.identifier.describe("The id that its levels are published under."),
      return: z
        .enum(["price", "net", "gross"])
        .describe("Without regular dividends, with them after withholding tax, or with them in full."),
      currency: field.currency.describe("The currency of its level."),
      name: z.string().min(1).optional().describe("Its full name."),
      identifiers: identifiers.optional().describe("The codes that vendors know it by."),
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
    every: field.durationMs.describe("The time between ticks, such as 15s."),
    from: field.timeOfDay.describe("The first tick."),
    to: field.timeOfDay.describe("No tick is later than this."),
    zone: field.zone.describe("The time zone of the hours, such as America/New_York."),
    price: z
      .enum(["last", "mid"])
      .default("last")
      .describe("The last trade, or the midpoint of bid and ask."),
  })
  .refine(({ from, to }) => from <= to, {
    path: ["to"],
    error: `is before "from"; choose a zone in which the hours do not cross midnight`,
  })
  .transform(({ every, ...rest }) => ({ everyMs: every, ...rest }));

export const rulebookDocument = z.strictObject({
  $schema: z.string().optional().describe("Where an editor finds this schema."),
  id: field.identifier.describe("The index's id."),
  name: z.string().min(1).optional().describe("Its full name."),
  convention: z
    .enum(CONVENTION_NAMES)
    .describe("Whose rounding and treatment of corporate actions it follows."),
  calendar: oneOrMore(field.calendar).describe(
    "Its calculation days: an exchange's MIC, weekdays, or a list of MICs of which any one must trade.",
  ),
  base: z
    .strictObject({
      date: field.date.describe("Its first day."),
      level: field.positiveDecimal.describe("Its level at that day's close."),
    })
    .describe("Where it starts."),
  series: series.describe("The levels that it publishes. They share one basket."),
  composition: z.string().min(1).optional().describe("The file of supplied baskets, relative to this one."),
  review: review
    .optional()
    .describe("The rules that choose and weight its members, in place of a composition."),
  intraday: intraday.optional().describe("When it ticks during the day."),
  close: z
    .strictObject({ wait: field.durationMs.describe("How long to wait for official closes and the fix.") })
    .optional()
    .describe("The live close."),
  treatment: treatment.optional().describe("Overrides the convention's switches."),
});

export function checkDocument({ composition, review }: z.output<typeof rulebookDocument>): Problem[] {
  if (!review) {
    const message = `is missing; name a file of baskets, or give the rules under "review"`;
    return composition === undefined ? [{ path: ["composition"], message }] : [];
  }
  if (composition !== undefined)
    return [{ path: ["composition"], message: `cannot go with "review"; keep one of them` }];
  return checkReview(review).map(({ path, message }) => ({ path: ["review", ...path], message }));
}

export function toRulebook({ close, ...given }: z.output<typeof rulebookDocument>): Rulebook {
  return {
    ...given,
    name: given.name ?? given.id,
    calendar: given.calendar.join(ANY_OF),
    series: [known(given.series[0], "the first series"), ...given.series.slice(1)],
    closeWaitMs: close?.wait ?? HOUR_MS,
    treatment: override(CONVENTIONS[given.convention], given.treatment),
  };
}
