import { type Connection, type Dialogue, MAX_MESSAGE_BYTES } from "@laspeyres/feeds";
import { WebSocket } from "ws";
import type { Link, LinkContext } from "./link.js";

/** Goes through the feed's dialogue, and then passes on every message. Nothing of the login is passed on. */
export function openWebSocket(
  { url, headers }: Extract<Connection, { type: "websocket" }>,
  dialogue: Dialogue | undefined,
  context: LinkContext,
): Link {
  const { secrets, symbols } = context;
  const socket = new WebSocket(secrets.fill(url, symbols, encodeURIComponent), {
    headers: Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name, secrets.fill(value, symbols, String)]),
    ),
    maxPayload: MAX_MESSAGE_BYTES,
  });
  const steps = [...(dialogue?.steps ?? [])];
  const proceed = (received?: string) => {
    for (let step = steps[0]; step; step = steps[0]) {
      if (step.expect && (received === undefined || !step.expect.test(received))) return;
      if (step.send !== undefined) socket.send(secrets.fill(step.send, symbols));
      steps.shift();
    }
    context.ready();
  };
  socket.on("open", () => proceed());
  socket.on("message", (data) => {
    const text = Buffer.isBuffer(data) ? data.toString() : "";
    context.heard();
    if (dialogue?.failure?.test(text)) context.fail(`the vendor says ${text}`);
    else if (steps.length > 0) proceed(text);
    else context.message(text);
  });
  socket.on("pong", () => context.heard());
  socket.on("error", ({ message }) => context.fail(message));
  socket.on("close", (code, reason) =>
    context.fail(`the vendor closed it with code ${code} ${reason.toString()}`),
  );
  return {
    beat: () => {
      if (socket.readyState === WebSocket.OPEN) socket.ping();
    },
    pause: () => socket.pause(),
    resume: () => socket.resume(),
    close: () => socket.terminate(),
  };
}
