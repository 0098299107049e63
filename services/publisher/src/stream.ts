import type { ServerResponse } from "node:http";
import { eventOf, type SeriesRecord, type Store } from "./store.js";

const KEEP_ALIVE_MS = 15_000;

/**
 * Sends the newest level of each wanted series as server-sent events, and then every change. While a client's
 * socket is full it is owed only the newest level of each series, so a slow one costs a bounded amount of memory.
 */
export function streamLevels(
  store: Store,
  wanted: ReadonlySet<string> | undefined,
  response: ServerResponse,
): void {
  const owed = new Set<SeriesRecord>();
  const send = (changed: readonly SeriesRecord[]) => {
    for (const record of changed) if (wanted?.has(record.id) ?? true) owed.add(record);
    if (response.writableNeedDrain || owed.size === 0) return;
    response.write([...owed].map((record) => `data: ${JSON.stringify(eventOf(record))}\n\n`).join(""));
    owed.clear();
  };
  response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
  response.flushHeaders();
  const stopListening = store.listen(send);
  const keepAlive = setInterval(() => response.writableNeedDrain || response.write(":\n\n"), KEEP_ALIVE_MS);
  response.on("drain", () => send([]));
  response.on("close", () => {
    stopListening();
    clearInterval(keepAlive);
  });
  send(store.all.filter((record) => eventOf(record).level !== null));
}
