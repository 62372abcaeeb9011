import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { lossOf } from "../../src/linear/losses.js";
import { generator, problem } from "../support/data.js";
import { expectClose, expectFinite } from "../support/expectations.js";
import { weightsOf } from "../support/gaussian.js";

const {
  defineLoss,
  GeneralizedPassiveAggressiveClassifier: Classifier,
  GeneralizedPassiveAggressiveRegressor: Regressor,
} = freshet;
const { X, y } = problem("regression", 200);

describe.each(["hard", "linear", "squared"])("the %s variant", (variant) => {
  const options = { variant, C: 0.3 };

  test("with the hinge loss is the passive-aggressive classifier", () => {
    const signs = y.map(Math.sign);
    const plain = new freshet.PassiveAggressiveClassifier(options).fit(X, signs);
    expectClose(new Classifier({ ...options, loss: "hinge" }).fit(X, signs).score(X[0]), plain.score(X[0]));
  });

  test("with the absolute loss is the passive-aggressive regressor", () => {
    const plain = new freshet.PassiveAggressiveRegressor(options).fit(X, y);
    expectClose(new Regressor({ ...options, epsilon: 0.1 }).fit(X, y).predict(X[0]), plain.predict(X[0]));
  });
});

test("a hard step on the squared loss halves the residual", () => {
  expectClose(
    new Regressor({ loss: "squared", variant: "hard", intercept: false }).fit([[1, 2]], [6]).predict([1, 2]),
    3,
  );
});

test.each(["logistic", "hinge", "squaredHinge", "absolute", "squared", "huber", "quantile"])(
  "the slope of the %s loss is its derivative",
  (name) => {
    const { value, slope } = lossOf({ loss: name, quantile: 0.8, huberWidth: 0.5 });
    for (const f of [-40, -1.7, -0.8, 0.2, 0.9, 3]) {
      for (const target of [-1, 1])
        expectClose(slope(f, target), (value(f + 1e-6, target) - value(f - 1e-6, target)) / 2e-6, 1e-6);
    }
  },
);

test.each([
  [Regressor, { C: 0.01 }],
  [freshet.BayesianGeneralizedPassiveAggressiveRegressor, {}],
])("%$: the quantile loss leaves its share of targets below the line", (Type, options) => {
  const noisy = problem("regression", 8000, { noise: 1 });
  for (const quantile of [0.1, 0.9]) {
    const model = new Type({ loss: "quantile", quantile, ...options }).fit(noisy.X, noisy.y);
    const below = noisy.X.filter((x, i) => noisy.y[i] < model.predict(x)).length;
    expect(Math.abs(below / 8000 - quantile)).toBeLessThan(0.03);
  }
});

describe("defineLoss", () => {
  test("a loss of one's own is used and saved by name; scaling it and epsilon together changes nothing", () => {
    defineLoss("tenfold", {
      value: (f, target) => 10 * Math.abs(f - target),
      slope: (f, target) => 10 * Math.sign(f - target),
    });
    const own = freshet.load(new Regressor({ loss: "tenfold", variant: "hard", epsilon: 1 }).fit(X, y).save());
    expectClose(weightsOf(own), weightsOf(new Regressor({ variant: "hard", epsilon: 0.1 }).fit(X, y)));
  });

  test("a row on which the loss is not finite causes no step", () => {
    const random = generator(1);
    defineLoss("broken", { value: () => (random() < 0.5 ? Number.NaN : Infinity), slope: () => Number.NaN });
    for (const Type of [Regressor, freshet.BayesianGeneralizedPassiveAggressiveRegressor])
      expect(new Type({ loss: "broken" }).fit(X, y).predict(X[0])).toBe(0);
  });

  test("bad definitions and unknown names are refused", () => {
    expect(() => defineLoss("hinge", lossOf({ loss: "squared" }))).toThrow(/built-in/);
    expect(() => defineLoss("half", { value: () => 1 })).toThrow(/"slope"/);
    expect(() => new Regressor({ loss: "half" })).toThrow(/defineLoss/);
    expect(() => new Regressor({ loss: "hinge" })).toThrow(/"quantile"/);
  });
});

test.each(["PassiveAggressiveClassifier", "PassiveAggressiveRegressor", "GeneralizedPassiveAggressiveRegressor"])(
  "%s stays finite when uncapped steps on short rows overshoot the intercept",
  (name) => {
    const short = X.map((x) => x.map((value) => 1e-5 * value));
    for (const options of [{ variant: "hard" }, { variant: "squared", C: 1e9 }])
      expectFinite(freshet.create(name, options).fit(short, y.map(Math.sign)).explain(short[0]));
  },
);
