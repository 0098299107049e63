import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, problemsOf } from "../folder.fixture.js";
import { csvLine } from "./csv-line.js";
import { writeOutput } from "./write-output.js";

test("cells are quoted, formulas stay text and negative numbers stay numbers", () => {
  expect(csvLine(["a,b", 'a"b', "a\nb", " a", ""])).toBe('"a,b","a""b","a\nb"," a",\n');
  expect(csvLine(["=1+1", "@x", "+1", "-1+2", "-12.5"])).toBe("'=1+1,'@x,'+1,'-1+2,-12.5\n");
});

test("files appear only at the end, beside those that were there", async () => {
  const folder = folderWith({ "levels.csv": "old", "mine.txt": "kept" });
  const content = (name: string) => readFileSync(join(folder, name), "utf8");
  const listeners = process.listenerCount("SIGINT");
  await writeOutput(folder, async (output) => {
    output.table("levels.csv", ["date", "level"]).add(["2024-01-15", "100"]);
    output.text("note.txt", "hello");
    await output.flush();
    expect(content("levels.csv")).toBe("old");
  });
  expect(readdirSync(folder).sort().map(content)).toEqual(["date,level\n2024-01-15,100\n", "kept", "hello"]);
  expect(process.listenerCount("SIGINT")).toBe(listeners);
});

test.each([".", "new/deeper"])("a failure leaves %s as it was", async (out) => {
  const folder = folderWith({ "levels.csv": "old" });
  const writing = writeOutput(join(folder, out), (output) => {
    output.text("levels.csv", "new");
    throw new Error("halfway");
  });
  await expect(writing).rejects.toThrow("halfway");
  expect(readdirSync(folder)).toEqual(["levels.csv"]);
  expect(readFileSync(join(folder, "levels.csv"), "utf8")).toBe("old");
});

test("when the second file cannot be put in place, the first is taken back", async () => {
  const folder = folderWith({ a: "old" });
  const writing = writeOutput(folder, (output) => {
    output.text("a", "new");
    output.text("b", "new");
    mkdirSync(join(folder, "b"));
  });
  expect(await problemsOf(writing)).toEqual([expect.stringContaining("a folder stands")]);
  expect(readFileSync(join(folder, "a"), "utf8")).toBe("old");
});

test.each(["file", "file/below"])("%s cannot be the folder", async (out) => {
  const writing = writeOutput(join(folderWith({ file: "" }), out), () => undefined);
  expect(await problemsOf(writing)).toEqual([
    expect.stringContaining("a file stands where a folder is needed"),
  ]);
});

test("rows reach the disk without a flush", async () => {
  const folder = folderWith();
  await writeOutput(folder, (output) => {
    const table = output.table("t.csv", ["x"]);
    for (let count = 0; count < 100_000; count++) table.add(["123456789"]);
    const sizes = readdirSync(folder, { recursive: true, encoding: "utf8" }).map(
      (name) => statSync(join(folder, name)).size,
    );
    expect(Math.max(...sizes)).toBeGreaterThan(900_000);
  });
});

// These need a process of their own, so they run the built package.
test.each([
  ['process.kill(process.pid, "SIGINT")', { signal: "SIGINT" }],
  [
    'process.kill(process.pid, "SIGTERM"); await new Promise((done) => setTimeout(done, 9000))',
    { signal: "SIGTERM" },
  ],
  ["process.exit(3)", { status: 3 }],
])("nothing is left after %s", (ending, outcome) => {
  const folder = folderWith();
  const script = `
    import { writeOutput } from "@laspeyres/files";
    await writeOutput(process.argv[1], async (output) => { output.text("a", "new"); ${ending}; });`;
  const child = spawnSync(process.execPath, ["--input-type=module", "-e", script, join(folder, "out")], {
    cwd: import.meta.dirname,
  });
  expect({ signal: child.signal, status: child.status }).toMatchObject(outcome);
  expect(readdirSync(folder)).toEqual([]);
});
