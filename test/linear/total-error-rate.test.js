import { describe, expect, test } from "vitest";
import { TotalErrorRatePassiveAggressiveClassifier as Pater, Perceptron } from "../../src/index.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { weightsOf } from "../support/gaussian.js";

const intercept = false;
const { X, y } = problem("binary", 200, { noise: 0.5 });

test.each([
  ["instantaneous", false, [-0.35, 1.23]],
  ["accumulated", false, [-8947 / 4100, 14023 / 4100]],
  // The last step is tau times the difference of the class means, (-4/3, 5/3).
  ["instantaneous", true, [-0.35 + (807 / 4100) * (4 / 3), 1.23 - (807 / 4100) * (5 / 3)]],
  ["accumulated", true, [-1.55 + 0.04, 2.63 - 0.05]],
])("a worked example, with the %s loss and asPrinted %s", (loss, asPrinted, expected) => {
  const model = new Pater({ loss, asPrinted, intercept }).fit(
    [
      [1, 2],
      [2, 0],
      [1, 0],
      [0, 3],
    ],
    [1, -1, 1, 1],
  );
  expectClose(weightsOf(model), expected);
});

describe.each(["instantaneous", "accumulated"])("with the %s loss", (loss) => {
  const fit = (options, labels = y, rows = X) => weightsOf(new Pater({ loss, ...options }).fit(rows, labels));
  const weighted = fit({ positiveWeight: 0.3 });

  test("only the ratio of the class weights matters", () => {
    expectClose(fit({ positiveWeight: 3, negativeWeight: 10 }), weighted);
    expect(fit({})).not.toEqual(weighted);
  });

  test("negating the labels and swapping the weights negates the line", () => {
    expectClose(
      fit(
        { negativeWeight: 0.3 },
        y.map((label) => -label),
      ),
      weighted.map((w) => -w),
    );
  });

  test("the weight follows the positive class, whichever came first", () => {
    const rename = (first, other) => y.map((label) => (label === y[0] ? first : other));
    expectClose(fit({ positiveWeight: 0.3 }, rename("yes", "no")), fit({ positiveWeight: 0.3 }, rename(1, -1)));
    expectClose(fit({ positiveWeight: 0.3 }, rename("no", "yes")), fit({ positiveWeight: 0.3 }, rename(-1, 1)));
  });

  test("scaling the rows divides the weights", () => {
    expectClose(
      fit(
        { intercept },
        y,
        X.map((x) => x.map((value) => 5 * value)),
      ).map((w) => 5 * w),
      fit({ intercept }),
    );
  });
});

test("the perceptron adds each row that it gets wrong, however small the rows are", () => {
  const tiny = X.map((x) => x.map((value) => 1e-12 * value));
  let w = [0, 0, 0, 0];
  for (const [i, x] of tiny.entries()) if (y[i] * dot(w, x) <= 0) w = w.map((value, j) => value + y[i] * x[j]);
  expectClose(
    weightsOf(new Perceptron({ intercept }).fit(tiny, y)).map((value) => 1e12 * value),
    w.map((value) => 1e12 * value),
  );
});

test("of three classes, the perceptron moves the true one and the winner", () => {
  const model = new Perceptron({ intercept, classes: ["a", "b", "c"] }).fit(
    [
      [1, 0],
      [1, 1],
      [3, 0],
    ],
    ["c", "b", "b"],
  );
  expect(["a", "b", "c"].map((label) => weightsOf(model, label))).toEqual([
    [-1, 0],
    [1, 1],
    [0, -1],
  ]);
});
