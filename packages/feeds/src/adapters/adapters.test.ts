import { describe, expect, test } from "vitest";
import { fix, parserOf } from "../feed.fixture.js";
import { decodeFix, FixFramer } from "../index.js";

const at = (time) => Date.parse(`2024-03-12T${time}Z`);

describe("Alpaca", () => {
  const read = (item) =>
    parserOf("alpaca")(`[{"S":"A","x":"N","t":"2024-03-12T14:00:00.123000001Z",${item}}]`).events[0];

  test("keeps digits that a float would lose, and rounds a time up", () => {
    expect(read('"T":"t","p":1234567.123456789012345,"i":9007199254740993')).toMatchObject({
      price: "1234567.123456789012345",
      tradeId: "9007199254740993",
      timeMs: at("14:00:00.124"),
    });
  });

  test.each([
    ['"T":"t","p":1e-4', { kind: "trade", price: "0.0001", condition: undefined }],
    ['"T":"t","p":1,"c":["B"],"z":"A"', { condition: "B" }],
    ['"T":"t","p":1,"c":["B"],"z":"C"', { condition: undefined }],
    ['"T":"t","p":1,"c":["@","W"],"z":"C"', { condition: "W" }],
    ['"T":"t","p":1,"c":["6"]', { kind: "close", venue: "N" }],
    ['"T":"x","i":7', { kind: "cancel", tradeId: "7" }],
    ['"T":"c","oi":7,"ci":8,"cp":2.5', { kind: "correction", tradeId: "7", correctedId: "8", price: "2.5" }],
    ['"T":"s","sc":"H","z":"C"', { kind: "halt" }],
    ['"T":"s","sc":"3","z":"A"', { kind: "resume" }],
  ])("%s", (item, event) => expect(read(item)).toMatchObject(event));

  test("one bad item does not cost the next", () => {
    const { events, malformed } = parserOf("alpaca")(
      '[{"T":"t","S":"A","t":"2024-02-30T00:00:00Z"},{"T":"q","S":"B","bp":1,"ap":2,"t":"2024-03-12T10:00:00-04:00"}]',
    );
    expect(events).toMatchObject([{ id: "B", bid: "1", ask: "2", timeMs: at("14:00:00") }]);
    expect(malformed).toEqual([expect.stringContaining("2024-02-30")]);
  });
});

test("Massive has trades with or without conditions, closes and currencies", () => {
  const t = at("14:00:00");
  const trade = (c) => ({ ev: "T", sym: "A", p: 10.5, x: 10, c, t });
  const items = [trade(), trade([14, 37]), trade([15]), { ev: "C", p: "EUR/USD", b: 1.1, a: 1.2, t }];
  expect(parserOf("massive")(JSON.stringify(items))).toMatchObject({
    events: [
      { kind: "trade", price: "10.5", timeMs: t, condition: undefined },
      { condition: "37" },
      { kind: "close", venue: "10" },
    ],
    fxQuotes: [{ base: "EUR", quote: "USD", bid: "1.1", ask: "1.2" }],
  });
});

describe("FIX", () => {
  const SENT = "52=20240312-14:00:05";

  test("the length and the checksum are checked, with either separator", () => {
    // The bytes of "8=FIX.4.4|9=5|35=0|" add up to 545 + 172 + 214 = 931, which is 163 modulo 256.
    expect(decodeFix("8=FIX.4.4|9=5|35=0|10=163|")).toEqual([["35", "0"]]);
    expect(() => decodeFix("8=FIX.4.4|9=5|35=1|10=163|")).toThrow(/checksum is 164/);
    expect(() => decodeFix("8=FIX.4.4|9=6|35=0|10=164|")).toThrow(/body has 5 bytes/);
  });

  test("increments change the book of an unsorted snapshot", () => {
    const parse = parserOf("fix");
    const top = (fields) => parse(fix(fields)).events.map(({ bid, ask }) => `${bid} ${ask}`);
    expect(
      top(
        `35=W|${SENT}|48=700|268=4|269=0|270=9|278=a|269=0|270=10|278=b|271=0|269=1|270=100|278=c|269=1|270=11|278=d`,
      ),
    ).toEqual(["10 11"]);
    expect(top(`35=X|${SENT}|268=2|279=2|48=700|278=b|279=1|269=1|278=d|270=10.5`)).toEqual(["9 10.5"]);
  });

  test("an entry with no id replaces its side, even by a worse price", () => {
    const parse = parserOf("fix");
    parse(fix(`35=W|${SENT}|55=EUR/USD|268=2|269=0|270=1.1|269=1|270=1.2`));
    expect(parse(fix(`35=X|${SENT}|268=1|279=0|269=0|55=EUR/USD|270=1.05`)).fxQuotes).toMatchObject([
      { base: "EUR", bid: "1.05", ask: "1.2" },
    ]);
  });

  test("a bad price costs its side if a quote follows, and otherwise nothing", () => {
    const parse = parserOf("fix");
    const top = (entries) =>
      parse(
        fix(`35=X|${SENT}|55=A|268=${entries.length}|${entries.map((entry) => `279=1|${entry}`).join("|")}`),
      ).events.map(({ bid, ask }) => `${bid}/${ask}`);
    expect(top(["269=0|270=9", "269=1|270=11"])).toEqual(["9/11"]);
    expect(top(["269=1|270=x"])).toEqual([]);
    expect(top(["269=0|270=8"])).toEqual(["8/11"]);
    expect(top(["269=0|270=7", "269=1|270=x"])).toEqual(["7/"]);
  });

  test("entries share a date, and have conditions, cancels and halts", () => {
    const entries =
      "279=0|269=2|55=A|270=25742.580000000003|272=20240311|273=20:00:00|278=1|279=0|269=2|270=2|273=20:00:01|277=A B|279=2|269=2|278=1|273=20:00:02|279=0|269=x|326=2";
    expect(parserOf("fix")(fix(`35=X|${SENT}|268=4|${entries}`)).events).toMatchObject([
      { kind: "trade", price: "25742.580000000003", tradeId: "1" },
      { id: "A", condition: "B", timeMs: Date.parse("2024-03-11T20:00:01Z") },
      { kind: "cancel", tradeId: "1" },
      { kind: "halt" },
    ]);
  });

  test("a time just before midnight, sent just after it, is of the day before", () => {
    const { events } = parserOf("fix")(fix("35=W|52=20240313-00:00:01|55=A|268=1|269=2|270=1|273=23:59:59"));
    expect(events[0].timeMs).toBe(at("23:59:59"));
  });

  test("a message that was cut off costs only itself", () => {
    const whole = fix("35=0");
    expect(new FixFramer().push(`12:00 ${whole.slice(0, 16)}${whole}`)).toEqual([whole.slice(0, 16), whole]);
  });
});

describe("mappings", () => {
  test("Databento's integers pass 2^53 unharmed, and its ids take the symbol mapped to them", () => {
    const parse = parserOf("databento");
    const head = (rtype) =>
      `"hd":{"ts_event":"1710252000999999999","rtype":${rtype},"publisher_id":2,"instrument_id":38}`;
    parse(`{${head(22)},"stype_out_symbol":"BRK"}`);
    const levels = '"levels":[{"bid_px":"1500000000","ask_px":"9223372036854775807"}]';
    expect(parse(`{${head(1)},"action":"T","price":"9007199254740993",${levels}}`).events).toMatchObject([
      { id: "BRK", kind: "trade", price: "9007199.254740993", timeMs: at("14:00:01") },
      { kind: "quote", bid: "1.5", ask: "" },
    ]);
    expect(parse(`{${head(0)},"action":"T","price":"12.50"}`).malformed).toEqual([
      expect.stringContaining("scale of 9"),
    ]);
  });

  test("AlgoSeek's date and symbol come from the file's name", () => {
    const { events } = parserOf("algoseek")("36000001,1234500,5,N,80000001,0", "20240312_xyz_Trade_Tick.csv");
    expect(events).toMatchObject([
      { id: "XYZ", price: "123.45", timeMs: at("14:00:00.001"), condition: "odd_lot" },
    ]);
  });

  test("a delimited feed has a header, decimal commas and local times", () => {
    const parse = parserOf(`name: f
format: delimited
mapping:
  decimal_comma: true
  symbol: wkn
  time: { field: zeit, format: dd.MM.yyyy HH:mm:ss, zone: Europe/Berlin }
  records: [{ kind: trade, price: kurs }]`);
    parse("Kurs;WKN;Zeit");
    expect(parse("1;M\uFFFDV;12.03.2024 15:00:00").malformed).toEqual([expect.stringContaining("not UTF-8")]);
    expect(parse('"98,5";519000;12.03.2024 15:00:00').events).toMatchObject([
      { id: "519000", price: "98.5", timeMs: at("14:00:00") },
    ]);
    expect(parse("1.098;519000;12.03.2024 15:00:00").malformed).toEqual([
      expect.stringContaining("has a point"),
    ]);
    expect(parse("1;519000;27.10.2024 02:30:00").malformed).toEqual([expect.stringContaining("comes twice")]);
  });
});

test.each([
  ["[".repeat(65), /limit of 64/],
  [" ".repeat(2_000_001), /limit of 2000000/],
])("a message past a limit is refused: %#", (message, problem) => {
  expect(parserOf("alpaca")(message).malformed).toEqual([expect.stringMatching(problem)]);
});
