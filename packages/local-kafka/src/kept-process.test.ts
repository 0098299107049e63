import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import typescript from "typescript";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { keep } from "./kept-process.js";
import { scratchFolder } from "./scratch.fixture.js";

const SERVER = {
  program: process.execPath,
  arguments: ["-e", "console.log(process.pid); setTimeout(() => {}, 60000)"],
};

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

/** A process that keeps a server, leads a process group as a terminal's job does, and then runs `script`. */
async function startParent(script: string) {
  const source = new URL("kept-process.ts", import.meta.url);
  const { outputText } = typescript.transpileModule(readFileSync(source, "utf8"), {
    compilerOptions: { target: typescript.ScriptTarget.ES2023, module: typescript.ModuleKind.ES2022 },
  });
  const module = join(scratchFolder(), "kept-process.mjs");
  writeFileSync(module, outputText.replace("import.meta.url", JSON.stringify(source.href)));
  const folder = scratchFolder();
  const program = `
    import { keep } from ${JSON.stringify(pathToFileURL(module).href)};
    const server = keep(${JSON.stringify({ folder, run: SERVER })}, process.env);
    while (!(await server.lastOutput())) await new Promise((resolve) => setTimeout(resolve, 10));
    const serverId = await server.lastOutput();
    server.background();
    process.stdin.resume();
    ${script};
    console.log(serverId);`;
  const parent = spawn(process.execPath, ["--input-type=module", "-e", program], { detached: true });
  onTestFinished(() => void parent.kill("SIGKILL"));
  const serverId = Number(String(await once(parent.stdout, "data")));
  expect(isAlive(serverId)).toBe(true);
  const cleanedUp = () =>
    vi.waitFor(() => expect([isAlive(serverId), existsSync(folder)]).toEqual([false, false]), 10_000);
  return { parent, serverId, cleanedUp };
}

describe.skipIf(process.platform === "win32")("a kept server and its folder", () => {
  test.each([
    { ending: "runs out of work", script: "" },
    { ending: "throws", script: 'process.stdin.on("end", () => { throw new Error("crash"); })' },
    { ending: "is killed", script: 'process.stdin.on("end", () => process.kill(process.pid, "SIGKILL"))' },
  ])("go when the parent $ending", async ({ script }) => {
    const { parent, cleanedUp } = await startParent(script);
    parent.stdin.end();
    await cleanedUp();
  });

  test("outlast a Ctrl-C that the parent handles, until it calls stop", async () => {
    const { parent, serverId, cleanedUp } = await startParent(
      'process.on("SIGINT", () => process.stdin.on("data", () => server.stop()))',
    );
    process.kill(-Number(parent.pid), "SIGINT");
    await sleep(300);
    expect(isAlive(serverId)).toBe(true);
    parent.stdin.write("stop");
    await cleanedUp();
    expect(parent.exitCode).toBeNull();
  });
});

test("stopping runs the clean-up command", async () => {
  const proof = join(scratchFolder(), "cleaned");
  const cleanUp = {
    program: process.execPath,
    arguments: ["-e", "fs.writeFileSync(process.argv[1], '')", proof],
  };
  await keep({ folder: scratchFolder(), cleanUp }, process.env).stop();
  expect(existsSync(proof)).toBe(true);
});
