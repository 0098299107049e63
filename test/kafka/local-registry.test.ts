import { expect, onTestFinished, test } from "vitest";
import { findServers, NoServersError } from "../../packages/local-kafka/src/index.js";
import { describeWithKafka } from "./servers.fixture.js";

describeWithKafka("brokers that come without a registry", ({ brokers }) => {
  test("get a temporary one on loopback, with a warning", async ({ skip }) => {
    const messages: string[] = [];
    const found = await findServers({
      environment: { ...process.env, LASPEYRES_BROKERS: brokers.join(","), LASPEYRES_REGISTRY: "" },
      progress: (message) => messages.push(message),
    }).catch((error: unknown) => {
      skip(
        error instanceof NoServersError && process.env.LASPEYRES_REQUIRE_ALL !== "1",
        "needs Docker or Java",
      );
      throw error;
    });
    onTestFinished(() => found.stop());
    expect(found).toMatchObject({ brokers, origin: "environment" });
    expect(new URL(found.registry).hostname).toBe("127.0.0.1");
    expect(messages[0]).toContain("cannot be decoded once it has stopped");
    expect(await (await fetch(`${found.registry}/subjects`)).json()).toEqual([]);
    await found.stop();
    await expect(fetch(`${found.registry}/subjects`)).rejects.toThrow();
  }, 300_000);
});
