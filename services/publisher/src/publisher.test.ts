import { Writable } from "node:stream";
import { Decimal } from "@laspeyres/market";
import { expect, test, vi } from "vitest";
import { driver } from "../../../packages/streaming/src/driver.fixture.js";
import { publisher } from "./publisher.js";
import { Store } from "./store.js";
import { streamLevels } from "./stream.js";

const T = Date.parse("2024-03-12T15:00:00Z");
const divisor = new Decimal("0.151987086797639569158636597711927473793");
const basket = {
  index: "X",
  name: "Ex",
  date: "2024-03-12",
  series: ["P", "G"].map((id) => ({ id, return: "price", currency: "USD", divisor })),
  constituents: [
    { id: "A", currency: "USD", indexShares: new Decimal(10), prices: [new Decimal(100), new Decimal(98)] },
  ],
};
const levels = (second, level) => ({
  timeMs: T + second * 1000,
  levels: ["P", "G"].map((series) => ({ series, level, status: "live" })),
});

async function serve() {
  const platform = await driver([publisher()]);
  const setBasket = (value) => platform.writer.commit([platform.bus.record("baskets", value, "X")]);
  await setBasket(basket);
  await platform.send("closes", {
    index: "X",
    series: "G",
    date: "2024-03-11",
    timeMs: T - 1000,
    level: "999.00",
    divisor,
    status: "official",
  });
  await platform.send("levels", levels(0, "1000.10"), levels(1, "1000.20"));
  const address = await platform.runtime.listen(0);
  await platform.start();
  return { platform, address, setBasket, get: async (path) => (await fetch(address + path)).json() };
}

test("it rebuilds itself from the log, and gives decimals as exact strings", async () => {
  const { get } = await serve();
  expect(await get("/v1/series")).toMatchObject([
    { id: "G", level: "1000.20", time: "2024-03-12T15:00:01Z", status: "live" },
    { id: "P" },
  ]);
  expect((await get("/v1/series/G/levels")).map(({ level }) => level)).toEqual(["1000.10", "1000.20"]);
  expect(await get("/v1/series/G/closes")).toEqual([
    {
      date: "2024-03-11",
      level: "999.00",
      divisor: "0.151987086797639569158636597711927473793",
      status: "official",
    },
  ]);
  expect(await get("/v1/series/G/constituents")).toEqual([
    { id: "A", currency: "USD", indexShares: "10", adjustedClose: "98" },
  ]);
});

test("every route in the OpenAPI document answers, and an unknown series is a 404", async () => {
  const { address, get } = await serve();
  const paths = Object.keys((await get("/openapi.json")).paths);
  expect(paths).toHaveLength(12);
  for (const path of paths)
    expect([path, (await fetch(address + path.replace("{id}", "P"))).status]).toEqual([path, 200]);
  for (const path of ["/v1/series/Z", "/v1/series/Z/levels", "/v1/stream?series=P,Z"])
    expect((await fetch(address + path)).status).toBe(404);
});

test("a held index keeps its last level, with a status and a reason", async () => {
  const { get, setBasket } = await serve();
  await setBasket({ ...basket, held: "no calendar" });
  await vi.waitFor(async () =>
    expect(await get("/v1/series/P")).toMatchObject({
      level: "1000.20",
      status: "held",
      held: "no calendar",
    }),
  );
});

test("a stream starts with the newest level of each series asked for, and then follows it", async () => {
  const { platform, address } = await serve();
  const reader = (await fetch(`${address}/v1/stream?series=P`)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  expect((await reader.read()).value).toBe(
    'data: {"series":"P","time":"2024-03-12T15:00:01Z","level":"1000.20","status":"live"}\n\n',
  );
  await platform.send("levels", levels(2, "1000.30"));
  expect((await reader.read()).value).toBe(
    'data: {"series":"P","time":"2024-03-12T15:00:02Z","level":"1000.30","status":"live"}\n\n',
  );
});

test("a stalled client is owed only the newest level", () => {
  const [store, written, pending] = [new Store(), [], []];
  const socket = new Writable({
    highWaterMark: 1,
    write: (chunk, _, done) => [written.push(String(chunk)), pending.push(done)],
  });
  streamLevels(store, new Set(["P"]), Object.assign(socket, { writeHead() {}, flushHeaders() {} }));
  for (let second = 0; second < 1000; second++) store.addLevels(levels(second, String(second)));
  pending.shift()();
  expect(written.map((event) => JSON.parse(event.slice(6)).level)).toEqual(["0", "999"]);
  socket.destroy();
});
