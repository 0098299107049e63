import { expect, test } from "vitest";
import { PACE } from "../../../packages/cli/src/market-services.js";
import { calculatingServices } from "../../../packages/cli/src/calculating-services.js";
import { basketIndex, EX_DAY, MARKET_FILES } from "../market.fixture.js";
import { sendJunk } from "../rehearsal/faults.fixture.js";
import { expectGuarantees } from "../rehearsal/guarantees.fixture.js";
import { through } from "../rehearsal/recovery.fixture.js";
import { eventually, SERVICES, TICKS } from "../rehearsal/rehearsal.fixture.js";
import { describeWithJava, rehearse } from "./servers.fixture.js";

describeWithJava("bad input", () => {
  test("undecodable messages on every topic are rejected once, and stop no service and no restore", async () => {
    const rehearsal = await rehearse();
    await through(rehearsal, "junk on every topic", () => sendJunk(rehearsal));
    await through(rehearsal, "kill -9 of every service at once", async () => {
      await Promise.all(SERVICES.map((name) => rehearsal.crash(name)));
    });
    await expectGuarantees(rehearsal);

    const rejects = await rehearsal.read("rejects");
    for (const { name, state, inputs } of calculatingServices(PACE)) {
      const shards = rehearsal.bus.places(state).length;
      for (const { topic, ownPartition } of inputs) {
        const read = shards * (ownPartition ? 1 : rehearsal.bus.places(topic).length);
        const own = rejects.filter((reject) => reject.service === name && reject.topic === topic);
        expect(own.length, `${name} on ${topic}`).toBe(3 * read);
      }
    }
  });

  test("an index that throws is held, and the others of its shard tick on", async () => {
    const rehearsal = await rehearse();
    const { levels } = rehearsal;
    rehearsal.write("odd.csv", "date,id,shares\n2024-03-08,A,10\n2024-03-08,D,10\n");
    await rehearsal.load({ ODD: basketIndex("ODD", TICKS).replace("composition.csv", "odd.csv") });
    await eventually(() => expect(levels.map(({ series }) => series)).toContain("ODD"));

    // D is worth 20.
    rehearsal.write("actions.csv", `${MARKET_FILES["actions.csv"]}${EX_DAY},D,special_dividend,,,500\n`);
    await rehearsal.load({});
    const published = async () => (await rehearsal.find("publisher").get("/v1/series/ODD")).json();
    await eventually(async () => expect(await published()).toMatchObject({ status: "held" }));
    const later = await through(rehearsal, "kill -9 of a calculator with a held index", async () => {
      await rehearsal.crash("index-calculator");
    });
    expect(new Set(later.map(({ series }) => series))).toEqual(new Set(["TWO", "TWO-TR", "TWO-EUR", "BIG"]));
    expect(await published()).toMatchObject({ status: "held", held: expect.stringMatching(/\bD\b/) });
    await expectGuarantees(rehearsal);
  });
});
