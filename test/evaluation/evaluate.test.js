import { expect, test } from "vitest";
import { evaluate, LogisticRegression, RecursiveLeastSquares } from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose, expectSameBytes } from "../support/expectations.js";

const { X, y } = problem("binary", 300, { noise: 0.5 });
const examples = X.map((x, i) => [x, y[i]]);

test.each([0, 1, 25])("with labels %i rows late, it equals a loop written by hand", async (delay) => {
  const [model, twin] = [new LogisticRegression(), new LogisticRegression()];
  const hits = [];
  for (let i = 0; i < X.length + delay; i++) {
    if (i < X.length) hits.push(Number(twin.predict(X[i]) === y[i]));
    if (i >= delay) twin.learn(X[i - delay], y[i - delay]);
  }
  const { rows, metrics, window } = await evaluate(model, examples, { delay, window: 40 });
  const share = (some) => some.reduce((a, b) => a + b) / some.length;
  expect([rows, metrics.accuracy, window.accuracy]).toEqual([300, share(hits), share(hits.slice(-40))]);
  expectSameBytes(model.save(), twin.save());
});

test("an iterable, an async iterable and a ReadableStream give one result, even if they reuse a row", async () => {
  async function* reusing() {
    const row = new Float64Array(4);
    for (const [x, label] of examples) {
      row.set(x);
      yield [row, label];
    }
  }
  const run = (stream) => evaluate(new LogisticRegression(), stream, { delay: 3 });
  const expected = await run(examples);
  expect(await run(reusing())).toEqual(expected);
  expect(await run(ReadableStream.from(examples))).toEqual(expected);
});

test("the baselines use only what was revealed", async () => {
  const streamOf = (targets) => targets.map((target) => [[1], target]);
  expect((await evaluate(new LogisticRegression(), streamOf(["a", "a", "b", "a", "a"]))).baselines).toEqual({
    majority: 0.6,
    last: 0.4,
  });
  const { mean, last } = (await evaluate(new RecursiveLeastSquares(), streamOf([2, 4, 9]))).baselines;
  expectClose([mean, last], [(2 + 2 + 6) / 3, (2 + 2 + 5) / 3]);
});

test("a signal stops an endless stream and a stalled one", async () => {
  function* endless() {
    while (true) yield* examples;
  }
  for (const stream of [endless(), new ReadableStream()]) {
    await expect(evaluate(new LogisticRegression(), stream, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject(
      { name: "TimeoutError" },
    );
  }
});

test("a bad row is named, and the rows before it stay learnt", async () => {
  const model = new LogisticRegression();
  await expect(evaluate(model, examples.with(7, [[1, Number.NaN, 0, 0], 1]))).rejects.toThrow(/Row 7: Column 1 is NaN/);
  expect(model.rows).toBe(7);
});
