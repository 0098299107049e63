import type { Command } from "commander";
import type { Terminal } from "../terminal.js";

export function addImportCommand(root: Command, terminal: Terminal): void {
  root.hook("postAction", () => terminal.finish());
}
