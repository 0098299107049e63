import { known } from "@laspeyres/market";
import type { Random } from "./random.js";

const SECTORS = [
  "Energy",
  "Financials",
  "Health",
  "Industrials",
  "Materials",
  "Retail",
  "Technology",
  "Utilities",
];

/** Gives a company's research scores for one quarter after another. They wander, so that reviews have turnover. */
export function themesOf(random: Random, isDigital: boolean): () => Record<string, string> {
  const wandering = (usual: number, step: number) => {
    let value = usual;
    return () => {
      value += (usual - value) * 0.2 + random.normal() * step;
      return Math.min(1, Math.max(0, value));
    };
  };
  const sector = known(SECTORS[Math.floor(random.between(0, SECTORS.length))], "a sector");
  const digital = wandering(isDigital ? 0.9 : random.between(0, 0.9), 0.08);
  const blockchain = wandering(random.between(-0.2, 1), 0.08);
  const thematic = wandering(random.between(0, 0.8), 0.05);
  const positive = wandering(random.between(0.25, 0.9), 0.04);
  const negative = wandering(random.between(0, 0.35), 0.03);
  const payout = wandering(random.between(-0.2, 0.7), 0.04);
  const hasPotential = random.chance(0.03);
  return () => {
    const [good, harm] = [Math.round(positive() * 1000), Math.round(negative() * 1000)];
    return {
      sector,
      dividend_yield: (payout() / 10).toFixed(4),
      digital_revenue: digital().toFixed(2),
      digital_potential: String(hasPotential),
      blockchain_score: (blockchain() * 5).toFixed(0),
      thematic_revenue: thematic().toFixed(2),
      impact_positive: (good / 10).toFixed(1),
      impact_negative: (harm / 10).toFixed(1),
      impact_net: ((good - harm) / 10).toFixed(1),
      stayaway: String(random.chance(0.03)),
      sanctioned: String(random.chance(0.005)),
    };
  };
}
