import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { onTestFinished, vi } from "vitest";

const BIN = fileURLToPath(new URL("../packages/cli/bin/laspeyres.js", import.meta.url));

/** Starts the built command. It is killed when the test ends. */
export function start(args, environment = {}) {
  const child = spawn(process.execPath, [BIN, ...args], {
    env: { ...process.env, ...environment },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  const ended = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output })));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  const address = () =>
    vi.waitFor(() => {
      const found = /http:\/\/127\.0\.0\.1:\d+(?=["\n])/.exec(output.stdout + output.stderr);
      if (!found) throw new Error(`no address yet: ${output.stderr}`);
      return found[0];
    }, 60_000);
  return { child, ended, address, output };
}

export const laspeyres = (args, environment) => start(args, environment).ended;

/** A folder with these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "laspeyres-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export const rows = (...path) => parse(readFileSync(join(...path)), { columns: true });
