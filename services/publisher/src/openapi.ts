const text = { type: "string" };
const decimal = { type: "string", pattern: "^-?\\d+(\\.\\d+)?$" };
const time = { type: "string", format: "date-time" };
const date = { type: "string", format: "date" };

const orNull = (schema: { type: string }) => ({ ...schema, type: [schema.type, "null"] });
const listOf = (items: object) => ({ type: "array", items });
const object = (properties: object) => ({ type: "object", properties, required: Object.keys(properties) });
const json = (description: string, schema: object) => ({
  description,
  content: { "application/json": { schema } },
});

const summary = object({
  id: text,
  level: orNull(decimal),
  time: orNull(time),
  status: text,
  fresh: orNull(decimal),
  index: orNull(text),
  name: orNull(text),
  return: orNull(text),
  currency: orNull(text),
  divisor: orNull(decimal),
  lastClose: orNull(object({ date, level: decimal })),
  held: orNull(text),
  simulated: { type: "boolean" },
});

const comingBasket = object({
  kind: text,
  entry: orNull(text),
  month: text,
  selection: date,
  weighting: date,
  announcement: date,
  implementation: date,
  members: listOf(object({ id: text, weight: decimal, indexShares: decimal })),
});

const notFound = json("There is no such series", object({ error: text }));

function ofSeries(description: string, schema: object) {
  const parameters = [{ name: "id", in: "path", required: true, schema: text }];
  return { get: { parameters, responses: { 200: json(description, schema), 404: notFound } } };
}

function plain(description: string, failure?: string) {
  return { get: { responses: { 200: { description }, ...(failure && { 503: { description: failure } }) } } };
}

export const OPENAPI = {
  openapi: "3.1.0",
  info: { title: "Laspeyres publisher", version: "1", description: "Read-only. Decimals are exact strings." },
  paths: {
    "/": plain("The console"),
    "/v1/series": {
      get: { responses: { 200: json("Every series, with its newest level", listOf(summary)) } },
    },
    "/v1/series/{id}": ofSeries("One series", summary),
    "/v1/series/{id}/levels": ofSeries(
      "Recent intraday levels, oldest first",
      listOf(object({ time, level: decimal, status: text, fresh: orNull(decimal) })),
    ),
    "/v1/series/{id}/closes": ofSeries(
      "Closes, oldest first",
      listOf(object({ date, level: decimal, divisor: decimal, status: text })),
    ),
    "/v1/series/{id}/constituents": ofSeries(
      "Holdings, after the latest roll or close",
      listOf(object({ id: text, currency: text, indexShares: decimal, adjustedClose: orNull(decimal) })),
    ),
    "/v1/series/{id}/pro-forma": ofSeries(
      "The baskets that are weighted but not yet in force, at the last close reviewed",
      object({ date: orNull(date), baskets: listOf(comingBasket) }),
    ),
    "/v1/stream": {
      get: {
        parameters: [
          {
            name: "series",
            in: "query",
            description: "Ids, with commas between; all when left out",
            schema: text,
          },
        ],
        responses: {
          200: {
            description: "Server-sent events, each { series, time, level, status }, and fresh for a tick",
            content: { "text/event-stream": { schema: text } },
          },
          404: notFound,
        },
      },
    },
    "/openapi.json": plain("This document"),
    "/metrics": plain("Prometheus metrics"),
    "/healthz": plain("Every shard is making progress", "One is not"),
    "/readyz": plain("It has caught up with the log", "It is still reading"),
  },
};
