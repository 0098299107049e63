import { Book } from "@laspeyres/feeds";
import { expect, test } from "vitest";
import { Notebook } from "./notebook.js";

test("an emptied book is saved once as empty, and then left out of full copies", () => {
  const notebook = new Notebook();
  notebook.of("feed").set("A", Book.of(""));
  expect(notebook.take(false)).toEqual([{ feed: "feed", key: "A", value: "" }]);
  expect(notebook.take(true)).toEqual([]);
});
