import { compareText, formatTime } from "@laspeyres/market";
import type { ProFormas } from "@laspeyres/streaming";
import { eventOf, type SeriesRecord } from "./store.js";

export function summaryOf(record: SeriesRecord) {
  const { id, basket, lastClose } = record;
  const { level, time, status, fresh = null } = eventOf(record);
  const terms = basket?.series.find((series) => series.id === id);
  return {
    id,
    level,
    time,
    status,
    fresh,
    index: basket?.index ?? null,
    name: basket?.name ?? null,
    return: terms?.return ?? null,
    currency: terms?.currency ?? null,
    divisor: terms?.divisor?.toFixed() ?? null,
    lastClose: lastClose ? { date: lastClose.date, level: lastClose.level } : null,
    held: basket?.held ?? null,
    simulated: record.simulated,
  };
}

export function levelsOf({ points }: SeriesRecord, kept: number) {
  return points
    .slice(-kept)
    .map(({ timeMs, level, status, fresh = null }) => ({ time: formatTime(timeMs), level, status, fresh }));
}

export function closesOf({ closes }: SeriesRecord) {
  return [...closes.values()]
    .sort((left, right) => compareText(left.date, right.date))
    .map(({ date, level, divisor, status }) => ({ date, level, divisor: divisor.toFixed(), status }));
}

export function constituentsOf({ id: seriesId, basket }: SeriesRecord) {
  const series = basket?.series.findIndex(({ id }) => id === seriesId) ?? -1;
  return (basket?.constituents ?? []).map(({ id, currency, indexShares, prices }) => ({
    id,
    currency,
    indexShares: indexShares.toFixed(),
    adjustedClose: prices[series]?.toFixed() ?? null,
  }));
}

export function proFormaOf(proFormas: ProFormas | undefined) {
  return {
    date: proFormas?.date ?? null,
    baskets: (proFormas?.baskets ?? []).map(({ entry, members, ...occasion }) => ({
      ...occasion,
      entry: entry ?? null,
      members: members.map(({ id, weight, indexShares }) => ({
        id,
        weight: weight.toFixed(),
        indexShares: indexShares.toFixed(),
      })),
    })),
  };
}
