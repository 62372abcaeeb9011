import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { expectFinite } from "../support/expectations.js";
import { casesOf } from "./cases.js";

const streaming = casesOf(freshet).filter(({ task }) => !task.startsWith("batch"));

test.each(streaming)("$id stays finite and in bounded memory over $longRows rows", ({ make, driver, longRows }) => {
  const model = make();
  const pieces = [1, 2, 3, 4, 5].map((seed) => driver.examples(Math.min(longRows / 10, 5000), seed));
  const feedHalf = () => {
    for (let rows = 0, i = 0; rows < longRows / 2; rows += pieces[0].length) driver.feed(model, pieces[i++ % 5]);
    return model.save().length;
  };
  const halfway = feedHalf();
  // Buffers fill and drain, so the bound leaves room for one.
  expect(feedHalf()).toBeLessThan(1.5 * halfway + 700_000);
  expectFinite(driver.probe(model));
});
