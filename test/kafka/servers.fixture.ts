import { randomBytes } from "node:crypto";
import { describe, inject, test } from "vitest";
import type {} from "./start-servers.fixture.js";

const found = inject("kafka");

export const servers = found.servers;

/** Points a child process at the same servers. */
export const serverEnvironment: Record<string, string> = servers
  ? { LASPEYRES_BROKERS: servers.brokers.join(","), LASPEYRES_REGISTRY: servers.registry }
  : {};

/** Keeps a test's topics, subjects and groups apart from all others on the same servers. */
export function uniquePrefix(): string {
  return `test-${randomBytes(5).toString("hex")}.`;
}

/** A suite that needs the servers. Without them it is skipped, or fails if LASPEYRES_REQUIRE_ALL is 1. */
export function describeWithKafka(
  name: string,
  suite: (available: NonNullable<typeof servers>) => void,
): void {
  if (servers !== undefined) {
    describe(name, () => suite(servers));
    return;
  }
  test(name, ({ skip }) => {
    skip(process.env.LASPEYRES_REQUIRE_ALL !== "1", "needs Kafka");
    throw new Error(`LASPEYRES_REQUIRE_ALL=1 allows no skipped test. ${found.whyMissing}`);
  });
}
