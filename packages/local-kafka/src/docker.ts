import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { keep } from "./kept-process.js";
import { probe } from "./probe.js";
import type { Provider } from "./provider.js";

export const dockerProvider: Provider = {
  origin: "docker",
  name: "Docker",

  async check({ environment }) {
    await probe({ program: "docker", arguments: ["info"] }, environment);
  },

  async start({ environment, progress }, kind) {
    progress(`Starting a local ${kind} in Docker (the first run pulls its image)`);
    // Testcontainers is slow to load, and most runs never need it.
    const { startBroker, startRegistry } = await import("./containers.js");
    const folder = await mkdtemp(join(tmpdir(), `laspeyres-${kind}-`));
    const name = basename(folder);
    const cleanUp = { program: "docker", arguments: ["rm", "--force", "--volumes", name] };
    const keeper = keep({ folder, cleanUp }, environment);
    try {
      const address = await (kind === "broker" ? startBroker(name) : startRegistry(name));
      keeper.background();
      return { address, stop: () => keeper.stop() };
    } catch (error) {
      await keeper.stop();
      throw error;
    }
  },
};
