import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { download, downloadFolder, maven, REGISTRY_JAR } from "./downloads.js";
import { keep, runToEnd, type Command, type KeptProcess } from "./kept-process.js";
import { freePort, isListening } from "./ports.js";
import { probe } from "./probe.js";
import {
  LOOPBACK,
  REGISTRY_ENVIRONMENT,
  REGISTRY_PATH,
  SINGLE_BROKER_SETTINGS,
  type Provider,
} from "./provider.js";

const LEAST_JAVA_VERSION = 17;
const START_TIMEOUT_MS = 120_000;
const POLL_MS = 100;
/** For programs whose start matters more than their top speed. */
const QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

interface Launch {
  readonly address: string;
  readonly run: Command;
  readonly environment?: NodeJS.ProcessEnv;
  readonly isReady: () => Promise<boolean>;
}

/** Prefers JAVA_HOME, as Maven does. */
function java({ JAVA_HOME }: NodeJS.ProcessEnv, ...parameters: string[]): Command {
  return { program: JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java", arguments: parameters };
}

async function prepareBroker(jars: string, folder: string, environment: NodeJS.ProcessEnv): Promise<Launch> {
  const port = await freePort();
  const address = `${LOOPBACK}:${port}`;
  const controller = `${LOOPBACK}:${await freePort()}`;
  const settings = Object.entries({
    ...SINGLE_BROKER_SETTINGS,
    "node.id": "1",
    "process.roles": "broker,controller",
    "log.dirs": "data",
    listeners: `PLAINTEXT://${address},CONTROLLER://${controller}`,
    "advertised.listeners": `PLAINTEXT://${address}`,
    "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT",
    "inter.broker.listener.name": "PLAINTEXT",
    "controller.listener.names": "CONTROLLER",
    "controller.quorum.voters": `1@${controller}`,
  });
  const file = "server.properties";
  await writeFile(join(folder, file), settings.map(([name, value]) => `${name}=${value}\n`).join(""));
  const common = ["-Dorg.slf4j.simpleLogger.defaultLogLevel=warn", "-cp", join(jars, "*")];
  // One argument, as an id that starts with a dash would be taken for an option.
  const clusterId = `--cluster-id=${randomBytes(16).toString("base64url")}`;
  const format = ["kafka.tools.StorageTool", "format", clusterId, "--config", file];
  await runToEnd(folder, java(environment, ...QUICK_START, ...common, ...format), environment);
  return {
    address,
    run: java(environment, "-Xmx1g", ...common, "kafka.Kafka", file),
    isReady: () => isListening(port),
  };
}

async function prepareRegistry(jars: string, environment: NodeJS.ProcessEnv): Promise<Launch> {
  const port = await freePort();
  const address = `http://${LOOPBACK}:${port}${REGISTRY_PATH}`;
  const listen = [`-Dquarkus.http.host=${LOOPBACK}`, `-Dquarkus.http.port=${port}`];
  return {
    address,
    environment: REGISTRY_ENVIRONMENT,
    // Its default store is in memory, which lasts as long as the broker's temporary data.
    run: java(environment, ...QUICK_START, "-Xmx256m", ...listen, "-jar", join(jars, REGISTRY_JAR)),
    isReady: () =>
      fetch(`${address}/subjects`, { signal: AbortSignal.timeout(5_000) })
        .then(async (response) => (await response.text()) !== "" && response.ok)
        .catch(() => false),
  };
}

async function waitUntilReady(name: string, server: KeptProcess, { isReady }: Launch): Promise<void> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await isReady())) {
    const code = await Promise.race([server.exited, sleep(POLL_MS)]);
    if (code === undefined && Date.now() < deadline) continue;
    const fate =
      code === undefined ? `was not ready in ${START_TIMEOUT_MS / 1000} s` : `ended with code ${code}`;
    throw new Error(`the ${name} ${fate}:\n${await server.lastOutput()}`);
  }
}

export const javaProvider: Provider = {
  origin: "java",
  name: "Java and Maven",

  async check({ environment }, wanted) {
    const banner = await probe(java(environment, "-version"), environment);
    const version = /version "(?:1\.)?(\d+)/.exec(banner)?.[1];
    if (version === undefined || Number(version) < LEAST_JAVA_VERSION) {
      throw new Error(
        `Java is version ${version ?? "unknown"}, and ${LEAST_JAVA_VERSION} or later is needed`,
      );
    }
    const cached = wanted.every((kind) => existsSync(downloadFolder(kind, environment)));
    if (!cached) await probe(maven("--version"), environment);
  },

  async start(surroundings, kind) {
    const { environment, progress } = surroundings;
    const jars = await download(kind, surroundings);
    progress(`Starting a local ${kind} with Java`);
    const folder = await mkdtemp(join(tmpdir(), `laspeyres-${kind}-`));
    let server: KeptProcess | undefined;
    try {
      const launch = await (kind === "broker"
        ? prepareBroker(jars, folder, environment)
        : prepareRegistry(jars, environment));
      const started = (server = keep({ folder, run: launch.run }, { ...environment, ...launch.environment }));
      await waitUntilReady(kind, started, launch);
      started.background();
      return { address: launch.address, stop: () => started.stop() };
    } catch (error) {
      await server?.stop();
      await rm(folder, { recursive: true, force: true });
      throw error;
    }
  },
};
