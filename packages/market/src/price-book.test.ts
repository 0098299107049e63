import { expect, test } from "vitest";
import { PriceBook } from "./price-book.js";

const trade = (date, timeMs, price) => ({ id: "A", kind: "trade", date, timeMs, price });

test("an exchange's next day does not displace the day that an index is still on", () => {
  const book = new PriceBook();
  book.put(trade("2024-01-02", 10, "5"));
  book.put(trade("2024-01-03", 20, "6"));
  expect(book.latest("A", "trade", "2024-01-02").price).toBe("5");
  expect(book.latest("A", "trade", "2024-01-03").price).toBe("6");
  expect(book.latest("A", "trade", "2024-01-01")).toBeUndefined();
});

test("an older trade is refused, and of two at one time the later put wins", () => {
  const book = new PriceBook();
  const accepted = [
    trade("2024-01-02", 10, "5"),
    trade("2024-01-02", 9, "4"),
    trade("2024-01-02", 10, "7"),
  ].map((one) => book.put(one));
  expect(accepted).toEqual([true, false, true]);
  expect(book.all()).toEqual([trade("2024-01-02", 10, "7")]);
});
