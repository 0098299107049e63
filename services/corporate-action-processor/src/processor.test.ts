import { Decimal } from "@laspeyres/market";
import { expect, test, vi } from "vitest";
import { driver, NO_REFERENCE } from "../../../packages/streaming/src/driver.fixture.js";
import { corporateActionProcessor } from "./processor.js";

const dividend = (amount, more = {}) => ({
  exDate: "2024-06-10",
  id: "A",
  type: "cash_dividend",
  amount: new Decimal(amount),
  ...more,
});

/** Sends each announcement to a processor that has just been restarted, and returns the updates that it wrote. */
async function process(...announcements) {
  const platform = await driver([corporateActionProcessor()]);
  await platform.start();
  await platform.send("reference", {
    ...NO_REFERENCE,
    instruments: [{ id: "A", exchange: "XNYS", currency: "USD", type: "common" }],
  });
  for (const [index, announcement] of announcements.entries()) {
    await platform.send("actions.raw", announcement);
    await vi.waitFor(async () =>
      expect((await platform.read("actions")).at(-1).announcementsRead).toBe(index + 1),
    );
    await platform.restart();
  }
  const updates = (await platform.read("actions")).flatMap((record) => record.updates);
  return { platform, updates: updates.map(({ status, announcement }) => `${status} ${announcement.amount}`) };
}

test("a repeat changes nothing, from the same source or another", async () => {
  expect((await process(dividend(1), dividend("1.0"), dividend(1, { source: "other" }))).updates).toEqual([
    "confirmed 1",
  ]);
});

test("an amendment or a cancellation replaces the action, and an older announcement does not", async () => {
  const dated = (amount, announced, more) => dividend(amount, { announced, ...more });
  const { updates } = await process(
    dated(1, "2024-05-01"),
    dated(2, "2024-05-03"),
    dated(9, "2024-05-02"),
    dated(2, "2024-05-04", { status: "cancelled" }),
  );
  expect(updates).toEqual(["confirmed 1", "confirmed 2", "cancelled 2"]);
});

test("sources that disagree hold the action until they agree", async () => {
  const { platform, updates } = await process(
    dividend(1, { source: "x" }),
    dividend(2, { source: "y" }),
    dividend(2, { source: "x" }),
  );
  expect(updates).toEqual(["confirmed 1", "disputed 2", "confirmed 2"]);
  expect(await platform.read("notices")).toMatchObject([
    { kind: "disputed-action", message: "x and y disagree on the cash_dividend of A on 2024-06-10" },
  ]);
});

test("an impossible action gets a reject and a notice, and the next one goes through", async () => {
  const { platform, updates } = await process(dividend(-1), dividend(1));
  expect(updates).toEqual(["confirmed 1"]);
  expect(await platform.read("rejects")).toMatchObject([
    { topic: "actions.raw", offset: 0, reason: "amount -1 is negative" },
  ]);
  expect(await platform.read("notices")).toMatchObject([{ kind: "refused-action", subject: "A" }]);
});
