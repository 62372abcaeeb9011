import { expect, test } from "vitest";
import { AutoClassifier, checkerboardStream, load, sparse } from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectRefused, expectSameBytes } from "../support/expectations.js";

const examples = (count, draw, random = generator(count)) => Array.from({ length: count }, (_, i) => draw(random, i));
const accuracy = (model, rows) => rows.filter(([x, y]) => model.predict(x) === y).length / rows.length;

/** The test-then-train accuracy over the second half of a stream. */
function lateAccuracy(rows, model = new AutoClassifier()) {
  const hits = rows.map(([x, y]) => {
    const hit = model.predict(x) === y;
    model.learn(x, y);
    return hit;
  });
  return hits.slice(rows.length / 2).filter(Boolean).length / (rows.length / 2);
}

function order(random, i) {
  const amount = Math.exp(3 * random.normal());
  const country = ["FR", "DE", "IT"][Math.floor(3 * random())];
  const x = { id: `order-${i}`, amount, country, age: random() < 0.3 ? null : random(), stamp: 1.7e12 + i };
  return [x, amount > 5 && country !== "IT" ? "check" : "pass"];
}

test("it takes records with heavy tails, gaps and identifiers, and identifiers do not widen its window", () => {
  const model = new AutoClassifier();
  expect(lateAccuracy(examples(1000, order), model)).toBeGreaterThan(0.97);
  expect(model.state.panel.window.width).toBeLessThan(40);
  expectRefused(model, () => model.predict([1, 2]), /has learnt records/);
  expectRefused(model, () => model.learn({ amount: Number.NaN, fresh: "x" }, "new"), /amount/);
});

test("predicting, saving and loading between rows leave the same bytes as only learning", () => {
  const rows = examples(150, (random, i) => {
    const [x, y] = order(random, i);
    return [{ ...x, note: `please ${y} this order ${i % 9}` }, i % 40 === 39 ? `late${i}` : y];
  });
  const quiet = new AutoClassifier();
  let busy = new AutoClassifier();
  for (const [i, [x, y]] of rows.entries()) {
    quiet.learn(x, y);
    busy.predictProba(i % 3 ? x : rows[0][0]);
    if (i % 37 === 0) busy = load(busy.save());
    busy.learn(x, y);
  }
  expectSameBytes(busy.save(), quiet.save());
});

test.each([0, -4])("its probabilities are close to the true ones, with a base logit of %i", (base) => {
  const model = new AutoClassifier();
  const rows = examples(3000, (random) => {
    const x = random.vector(5);
    const truth = 1 / (1 + Math.exp(-base - x[0] - x[1] * x[2]));
    return [x, random() < truth, truth];
  });
  let [promised, due, gap] = [0, 0, 0];
  for (const [i, [x, y, truth]] of rows.entries()) {
    const p = model.predictProba(x).true;
    if (i >= 1500) [promised, due, gap] = [promised + p, due + truth, gap + Math.abs(p - truth)];
    model.learn(x, y);
  }
  expect(Math.abs(promised / due - 1)).toBeLessThan(base ? 0.3 : 0.05);
  expect(gap / 1500).toBeLessThan(base ? 0.03 : 0.07);
});

test("it learns sparse rows with indices in the millions and forty classes, in little memory", () => {
  const model = new AutoClassifier({ effort: 0.25 });
  const rows = examples(1200, (random) => {
    const y = Math.floor(40 * random());
    const words = [0, 1, 2].map((j) => 1e6 * y + 10 * j + Math.floor(3 * random()));
    return [sparse([...words, 5e7 + Math.floor(1e6 * random())], [1, 1, 1, 1]), y];
  });
  expect(lateAccuracy(rows, model)).toBeGreaterThan(0.95);
  expect(model.save().length).toBeLessThan(8e6);
});

test("it recovers soon after the concept turns over", () => {
  const rows = [...checkerboardStream({ rows: 2400, driftAt: [1150], tiles: 3 })];
  expect(lateAccuracy(rows)).toBeGreaterThan(0.9);
});

test("it uses the last label where labels come in runs, unless told not to", () => {
  let label = false;
  const rows = examples(800, (random) => {
    label = random() < 0.05 ? !label : label;
    return [random.vector(2), label];
  });
  expect(lateAccuracy(rows)).toBeGreaterThan(0.9);
  expect(lateAccuracy(rows, new AutoClassifier({ ordered: false }))).toBeLessThan(0.7);
});

test("fitted on rows sorted by class, more than its window holds, it still knows every class", () => {
  const draw = (random, y) => [random.vector(3).map((value, j) => value + (j === y ? 3 : 0)), y];
  const rows = examples(1800, (random, i) => draw(random, Math.floor(i / 600)));
  const model = new AutoClassifier({ effort: 0.125 }).fit(
    rows.map(([x]) => x),
    rows.map(([, y]) => y),
  );
  expect(
    accuracy(
      model,
      examples(300, (random, i) => draw(random, i % 3)),
    ),
  ).toBeGreaterThan(0.92);
});
