import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { cacheFolder, fillOnce } from "./cache.js";
import { scratchFolder } from "./scratch.fixture.js";

function fillWith(file: string) {
  return async (workFolder: string) => {
    const result = join(workFolder, "result");
    await mkdir(result);
    await writeFile(join(result, file), "");
    return result;
  };
}

test.each([
  [{ LASPEYRES_CACHE: "/chosen", XDG_CACHE_HOME: "/xdg", HOME: "/home" }, "/chosen"],
  [{ XDG_CACHE_HOME: "/xdg", HOME: "/home" }, "/xdg/laspeyres"],
  [{ XDG_CACHE_HOME: "", HOME: "/home" }, "/home/.cache/laspeyres"],
])("with %j the cache is %s", (environment, folder) => {
  expect(cacheFolder(environment)).toBe(resolve(folder));
});

test("a download that fails leaves nothing, and one that succeeds is not repeated", async () => {
  const cache = scratchFolder();
  const entry = join(cache, "kafka");
  const breakOff = (workFolder: string) =>
    fillWith("half.jar")(workFolder).then(() => Promise.reject(new Error("cut off")));
  await expect(fillOnce(entry, breakOff)).rejects.toThrow("cut off");
  expect(await readdir(cache)).toEqual([]);
  await fillOnce(entry, fillWith("first.jar"));
  await fillOnce(entry, fillWith("second.jar"));
  expect(await readdir(entry)).toEqual(["first.jar"]);
});

test("of two downloads at once, one is kept whole", async () => {
  const cache = scratchFolder();
  await Promise.all(["a.jar", "b.jar"].map((file) => fillOnce(join(cache, "kafka"), fillWith(file))));
  expect(await readdir(cache)).toEqual(["kafka"]);
  expect(await readdir(join(cache, "kafka"))).toHaveLength(1);
});
