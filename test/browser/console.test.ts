import { publisher } from "@laspeyres/publisher";
import { expect, test } from "vitest";
import { driver } from "../../packages/streaming/src/driver.fixture.js";
import { describeWithBrowser, openPage } from "./browser.fixture.js";

describeWithBrowser("the console", () => {
  test("it follows levels, keeps names as text, and says when its stream is down", async () => {
    const platform = await driver([publisher()]);
    const name = "<img src=x onerror=alert(1)>";
    const basket = {
      index: "X",
      name,
      series: [{ id: "X", return: "price", currency: "USD" }],
      constituents: [],
    };
    await platform.writer.commit([platform.bus.record("baskets", basket, "X")]);
    const address = await platform.runtime.listen(0);
    await platform.start();
    const page = await openPage(address);
    const cells = () => page.locator("tbody td").allTextContents();
    await expect
      .poll(cells, { timeout: 10_000 })
      .toEqual(["X", `${name}, price, USD`, "", "", "", "pending"]);

    await platform.send("levels", {
      timeMs: Date.parse("2024-03-12T15:00:00Z"),
      levels: [{ series: "X", level: "1000.10", status: "live" }],
    });
    await expect
      .poll(cells, { timeout: 10_000 })
      .toEqual(["X", `${name}, price, USD`, "1000.10", "", "2024-03-12 15:00:00", "live"]);
    await platform.runtime.stop();
    await expect
      .poll(() => page.getByRole("status").textContent(), { timeout: 10_000 })
      .toMatch(/stream is down/);
  });
});
