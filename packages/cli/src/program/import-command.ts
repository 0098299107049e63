import { type Command, Option } from "commander";
import type { ImportFlags } from "../commands/import.js";
import { date, withReadFlags } from "../flags.js";
import type { Terminal } from "../terminal.js";

export function addImportCommand(root: Command, terminal: Terminal): void {
  const command = root
    .command("import")
    .description("add downloaded price histories, exchange rates or fund holdings to a market folder")
    .argument("<file...>", "CSV, TSV, gzip or xlsx files")
    .requiredOption("--market <dir>", "the market folder, which is made if need be")
    .addOption(
      new Option("--overwrite", "replace values in the folder that differ").conflicts("keepExisting"),
    )
    .option("--keep-existing", "leave values in the folder that differ")
    .optionsGroup("For what a file does not say:")
    .option("--id <id>", "the instrument (default: the file's id column, or the ticker in its name)")
    .option("--currency <code>", "the unit of the prices, such as USD, or GBX for pence")
    .option("--exchange <mic>", "where they trade, such as XNYS")
    .option("--country <code>", "where their dividends are taxed, such as US")
    .option("--date <date>", "the day of a list of prices or holdings", date)
    .addOption(
      new Option("--bars <dates>", "where weekly or monthly closes belong").choices([
        "period-end",
        "as-dated",
      ]),
    )
    .option("--fx-base <code>", "the currency that a table of rates gives the price of")
    .option(
      "--venue <name=mic>",
      "a fund's name for an exchange; may be repeated",
      (text, earlier?: string[]) => [...(earlier ?? []), text],
    )
    .option("--composition <name>", "the file for a fund's basket (default: composition.csv)");
  withReadFlags(command).action(async (files: string[], flags: ImportFlags) =>
    (await import("../commands/import.js")).importFiles(files, flags, terminal),
  );
}
