import type { FastifyInstance, FastifyReply } from "fastify";
import { CONSOLE_PAGE, CONSOLE_POLICY } from "./console.js";
import { OPENAPI } from "./openapi.js";
import type { SeriesRecord, Store } from "./store.js";
import { streamLevels } from "./stream.js";
import { closesOf, constituentsOf, levelsOf, proFormaOf, summaryOf } from "./views.js";

function notFound(reply: FastifyReply, id: string): FastifyReply {
  return reply.code(404).send({ error: `there is no series "${id}"; /v1/series lists them` });
}

export function addRoutes(server: FastifyInstance, store: Store): void {
  const ofSeries = (suffix: string, view: (record: SeriesRecord) => object) =>
    server.get<{ Params: { id: string } }>(`/v1/series/:id${suffix}`, ({ params: { id } }, reply) => {
      const record = store.get(id);
      return record ? reply.send(view(record)) : notFound(reply, id);
    });

  if (store.settings.simulated)
    server.addHook("onRequest", (_, reply, done) => {
      reply.header("laspeyres-simulated", "true");
      done();
    });
  server.get("/", (_, reply) =>
    reply
      .type("text/html; charset=utf-8")
      .header("content-security-policy", CONSOLE_POLICY)
      .send(CONSOLE_PAGE),
  );
  server.get("/openapi.json", () => OPENAPI);
  server.get("/v1/series", () => store.all.map(summaryOf));
  ofSeries("", summaryOf);
  ofSeries("/levels", (record) => levelsOf(record, store.pointsKept));
  ofSeries("/closes", closesOf);
  ofSeries("/constituents", constituentsOf);
  ofSeries("/pro-forma", ({ basket }) => proFormaOf(basket && store.proFormas.get(basket.index)));
  server.get<{ Querystring: { series?: string | string[] } }>(
    "/v1/stream",
    { exposeHeadRoute: false },
    ({ query }, reply) => {
      const ids = [query.series ?? []]
        .flat()
        .flatMap((list) => list.split(","))
        .filter(Boolean);
      const unknown = ids.find((id) => !store.get(id));
      if (unknown !== undefined) return notFound(reply, unknown);
      streamLevels(store, ids.length > 0 ? new Set(ids) : undefined, reply.hijack().raw);
      return reply;
    },
  );
}
