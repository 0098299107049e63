import { HOUR_MS } from "@laspeyres/market";
import { withServers } from "../connect.js";
import { pause, untilInterrupted } from "../shutdown.js";
import type { Terminal } from "../terminal.js";

export function servers(terminal: Terminal): Promise<void> {
  return untilInterrupted((signal) =>
    withServers(terminal, async ({ brokers, registry }) => {
      process.stdout.write(`export LASPEYRES_BROKERS=${brokers.join(",")} LASPEYRES_REGISTRY=${registry}\n`);
      terminal.say(
        "Run that line in another terminal. Ctrl-C stops any server started here, and discards its data.",
      );
      while (!signal.aborted) await pause(HOUR_MS, signal);
    }),
  );
}
