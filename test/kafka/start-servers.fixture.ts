import type { TestProject } from "vitest/node";
import { findServers, NoServersError } from "../../packages/local-kafka/src/index.js";

declare module "vitest" {
  interface ProvidedContext {
    kafka: { servers?: { brokers: string[]; registry: string }; whyMissing?: string };
  }
}

/** Vitest's global set-up for this folder: one broker and one registry serve the whole run. */
export default async function startServers(project: TestProject): Promise<() => Promise<void> | void> {
  try {
    const found = await findServers({ progress: (message) => console.log(message) });
    project.provide("kafka", { servers: { brokers: found.brokers, registry: found.registry } });
    return () => found.stop();
  } catch (error) {
    if (!(error instanceof NoServersError)) throw error;
    project.provide("kafka", { whyMissing: error.message });
    // At the end of the run, where it will be read.
    return () => console.warn(`The tests in test/kafka that need a broker did not run.\n${error.message}\n`);
  }
}
