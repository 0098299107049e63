import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findServers, NoServersError } from "./find-servers.js";
import { scratchFolder } from "./scratch.fixture.js";

/** An empty cache, and a PATH with only these shell scripts on it. */
function machineWith(scripts: Record<string, string>) {
  const PATH = scratchFolder();
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(PATH, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  return { PATH, LASPEYRES_CACHE: scratchFolder() };
}

const javaOf = (version: string) => `echo 'openjdk version "${version}"' >&2`;

test("the environment's servers come first", async () => {
  const environment = {
    ...machineWith({}),
    LASPEYRES_BROKERS: "a:9092, b:9092,",
    LASPEYRES_REGISTRY: "http://c",
  };
  expect(await findServers({ environment })).toMatchObject({
    brokers: ["a:9092", "b:9092"],
    registry: "http://c",
    origin: "environment",
  });
});

test("with nothing there, the error says why for each place", async () => {
  await expect(findServers({ environment: machineWith({}) })).rejects.toThrow(
    new NoServersError(`Found no Kafka servers.
  - LASPEYRES_BROKERS: not set
  - Docker: docker was not found
  - Java and Maven: java was not found
Set LASPEYRES_BROKERS and LASPEYRES_REGISTRY, start Docker, or install Java 17 or later and Maven.`),
  );
});

test("brokers without a registry, and no way to run one, are an error", async () => {
  const environment = { ...machineWith({}), LASPEYRES_BROKERS: "a:9092" };
  await expect(findServers({ environment })).rejects.toThrow(
    /no schema registry.*\n.*LASPEYRES_REGISTRY: not set/,
  );
});

describe.skipIf(process.platform === "win32")("tools that are there but of no use", () => {
  test.each<[string, Record<string, string>]>([
    ["`docker info` failed: no daemon", { docker: "echo no daemon >&2; exit 1" }],
    ["Java is version 8, and 17 or later is needed", { java: javaOf("1.8.0_392") }],
    ["Java is version 11, and 17 or later is needed", { java: javaOf("11.0.21") }],
    ["mvn was not found", { java: javaOf("21") }],
  ])("%s", async (reason, scripts) => {
    await expect(findServers({ environment: machineWith(scripts) })).rejects.toThrow(reason);
  });

  test("a failed download shows Maven's output and leaves the cache empty", async () => {
    const environment = machineWith({
      java: javaOf("17.0.1"),
      mvn: '[ "$1" = --version ] || { echo offline; exit 3; }',
    });
    await expect(findServers({ environment })).rejects.toThrow("mvn ended with code 3:\noffline");
    expect(readdirSync(environment.LASPEYRES_CACHE)).toEqual([]);
  });
});
