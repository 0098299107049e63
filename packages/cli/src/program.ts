import { Command, Option } from "commander";
import type { BacktestFlags } from "./commands/backtest.js";
import type { DemoFlags } from "./commands/demo.js";
import type { LoadFlags } from "./commands/load.js";
import type { ReplayFlags } from "./commands/replay.js";
import type { RunFlags } from "./commands/run.js";
import type { SimulateFlags } from "./commands/simulate.js";
import { date, durationMs, port, wholeNumber, withKafkaFlags, withReadFlags } from "./flags.js";
import type { Terminal } from "./terminal.js";

const KAFKA = "on Kafka: LASPEYRES_BROKERS and LASPEYRES_REGISTRY, or else local servers";

/** Each command's code is loaded only when it runs, so that a backtest never pays for Kafka's. */
export function program(terminal: Terminal): Command {
  const root = new Command("laspeyres")
    .description("Calculates indices from rulebooks.")
    .exitOverride()
    .showHelpAfterError("(add --help for usage)");
  const onMarket = (name: string, description: string, rulebooks = "<rulebook...>") =>
    root
      .command(name)
      .description(description)
      .argument(rulebooks, "YAML or JSON files")
      .requiredOption("--market <dir>", "the market folder");

  root
    .command("demo")
    .description("run all services on a simulated market")
    .option("--port <number>", "the publisher's port (default: 8080, or a free one)", port)
    .option("--duration <time>", "stop after this long, such as 30s", durationMs)
    .option("--kafka", KAFKA)
    .action(async (flags: DemoFlags) => (await import("./commands/demo.js")).demo(flags, terminal));

  withReadFlags(
    onMarket("backtest", "calculate daily history, up to the last date with prices")
      .requiredOption("--out <dir>", "where to write the results")
      .option("--from <date>", "replaces the base date", date)
      .option("--to <date>", "the last date", date),
  ).action(async (rulebooks: string[], flags: BacktestFlags) =>
    (await import("./commands/backtest.js")).backtest(rulebooks, flags, terminal),
  );

  withReadFlags(
    onMarket("replay", "send one day's quotes through the services, after backtesting to the day before")
      .requiredOption("--date <date>", "the day to replay", date)
      .requiredOption("--out <dir>", "where to write the results")
      .option("--kafka", KAFKA),
  ).action(async (rulebooks: string[], flags: ReplayFlags) =>
    (await import("./commands/replay.js")).replay(rulebooks, flags, terminal),
  );

  withReadFlags(
    withKafkaFlags(
      onMarket("load", "put a market folder's data, and rulebooks, on the Kafka log", "[rulebook...]")
        .option("--to <date>", "leave out closes and fixes after this date", date)
        .option("--own-shard", "give each new index a shard to itself"),
    ),
  ).action(async (rulebooks: string[], flags: LoadFlags) =>
    (await import("./commands/load.js")).load(rulebooks, flags, terminal),
  );

  withKafkaFlags(
    root
      .command("run")
      .description("run services on Kafka")
      .argument("<service...>", 'their names, or "all"'),
  )
    .addOption(
      new Option("--port <number>", "for HTTP, metrics and health").env("LASPEYRES_PORT").argParser(port),
    )
    .addOption(
      new Option("--host <address>", "the address to listen on").env("LASPEYRES_HOST").default("127.0.0.1"),
    )
    .addOption(
      new Option("--clock <kind>", "the wall clock, or the time of the quotes")
        .choices(["wall", "data"])
        .default("wall"),
    )
    .option(
      "--clock-offset <seconds>",
      "added to the wall clock, to rehearse another day",
      wholeNumber(-1e10, 1e10),
      0,
    )
    .option("--grace <time>", "how long a tick waits for a silent input (default: 1s)", durationMs)
    .option("--silence <time>", "how long an open exchange may send no price (default: 60s)", durationMs)
    .addOption(
      new Option("--log-level <level>")
        .env("LASPEYRES_LOG_LEVEL")
        .choices(["debug", "info", "warn", "error"])
        .default("info"),
    )
    .action(async (services: string[], flags: RunFlags) =>
      (await import("./commands/run.js")).run(services, flags),
    );

  root
    .command("simulate")
    .description("write a fictional market folder, and rulebooks that run on it")
    .argument("<dir>", "where to write it")
    .option("--from <date>", "the base date", date, "2025-01-02")
    .option("--to <date>", "the last date, which also gets quotes", date, "2025-12-17")
    .option("--companies <count>", "on each of seven exchanges", wholeNumber(1, 2000), 8)
    .option("--seed <number>", "the same seed gives the same market", wholeNumber(0, 2 ** 31 - 1), 1)
    .action(async (folder: string, flags: SimulateFlags) =>
      (await import("./commands/simulate.js")).simulate(folder, flags, terminal),
    );

  root
    .command("servers")
    .description("start a local Kafka broker and schema registry, to try load and run")
    .action(async () => (await import("./commands/servers.js")).servers(terminal));
  return root;
}
