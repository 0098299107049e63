import { InputError } from "@laspeyres/market";
import type { ReadingService } from "@laspeyres/streaming";
import { addRoutes } from "./routes.js";
import { Store } from "./store.js";

/** About an hour of one-second ticks, on a shard of up to 1,000 series. */
const LEVELS_BACKLOG = 7200;
/** The last instant that a Date can hold. */
const MAX_TIME_MS = 8.64e15;

/** Serves levels, closes, holdings and pro-formas over HTTP. It writes nothing. */
export function publisher(
  store = new Store(),
): ReadingService<"baskets" | "closes" | "levels" | "pro-formas"> {
  return {
    name: "publisher",
    inputs: [
      { topic: "baskets", as: "stream" },
      { topic: "closes", as: "stream" },
      { topic: "pro-formas", as: "stream" },
      { topic: "levels", as: "stream", backlog: LEVELS_BACKLOG },
    ],
    routes: (server) => addRoutes(server, store),
    start: () => ({
      receive({ topic, value }) {
        if (topic === "baskets") store.setBasket(value);
        else if (topic === "pro-formas") store.proFormas.set(value.index, value);
        else if (Math.abs(value.timeMs) > MAX_TIME_MS)
          throw new InputError(`${value.timeMs} ms is not a time`);
        else if (topic === "closes") store.addClose(value);
        else store.addLevels(value);
      },
    }),
  };
}
