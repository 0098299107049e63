import { InputError, messageOf } from "@laspeyres/market";
import { CommanderError } from "commander";
import { program } from "./program.js";
import { Terminal } from "./terminal.js";

/** Runs the `laspeyres` command, and returns its exit code: 2 for bad input or usage, 1 for any other failure. */
export async function main(argumentList: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  // A reader such as `head` that stops reading wants no more, and no error.
  process.stdout.on("error", () => process.exit(0));
  try {
    await program(terminal).parseAsync(argumentList, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const isBug = error instanceof TypeError || error instanceof RangeError;
    terminal.say(
      error instanceof InputError
        ? error.message
        : `error: ${(isBug ? error.stack : undefined) ?? messageOf(error)}`,
    );
    return error instanceof InputError ? 2 : 1;
  } finally {
    terminal.finish();
  }
}
