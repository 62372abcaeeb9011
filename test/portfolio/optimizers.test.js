import { expect, test } from "vitest";
import {
  AdaptiveMeanReversionPortfolio,
  FollowLastMinimizer,
  MaximumPosteriorGradient,
  PassiveAggressiveBanditOptimizer as Paco,
  ProjectedGradientDescent,
} from "../../src/index.js";
import { market } from "../conformance/drivers/portfolio.js";
import { generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { project, sum } from "./twins.js";

const apart = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

test("the projections are Euclidean", () => {
  const random = generator(1);
  for (let n = 1; n < 12; n++) {
    for (const scale of [0.1, 1, 1e6]) {
      const start = random.vector(n).map((value) => scale * value);
      expectClose(new ProjectedGradientDescent({ domain: "simplex", start }).ask(), project(start), 1e-8);
    }
  }
  expectClose(
    new ProjectedGradientDescent({ domain: "simplex", start: [1e15 + 0.5, 1e15, 1e15 - 3] }).ask(),
    [0.75, 0.25, 0],
  );
  expectClose(new ProjectedGradientDescent({ radius: 10, start: [30, -40] }).ask(), [6, -8]);
  expectClose(new ProjectedGradientDescent({ domain: "box", lower: [0, -5], upper: 2, start: [-1, 3] }).ask(), [0, 2]);
});

test("gradient descent steps by 1 / sqrt(t)", () => {
  const optimizer = new ProjectedGradientDescent({ domain: "unbounded", dimensions: 1 });
  for (let t = 0; t < 3; t++) optimizer.tell([2]);
  expectClose(optimizer.ask(), [-2 * (1 + 2 ** -0.5 + 3 ** -0.5)]);
});

test("the last minimiser plays a vertex against a linear loss, and stays within its dynamic regret bound", () => {
  const linear = new FollowLastMinimizer({ domain: "simplex", dimensions: 3 });
  linear.tell(() => [3, 1, 2]);
  expectClose(linear.ask(), [0, 1, 0]);
  // Each loss is |w - c|^2 / 2 + 1 with c on a circle of radius 1/2, so it changes by at most |c' - c| in the unit ball.
  const centers = Array.from({ length: 100 }, (_, t) => [Math.cos(t / 20) / 2, Math.sin(t / 20) / 2]);
  const optimizer = new FollowLastMinimizer({ learningRate: 0.5 });
  let [regret, variation] = [0, 0];
  for (const [t, center] of centers.entries()) {
    regret += apart(optimizer.ask(), center) ** 2 / 2;
    variation += apart(center, centers[t + 1] ?? center);
    optimizer.tell((point) => point.map((value, i) => value - center[i]));
    expectClose(optimizer.ask(), center, 1e-8);
  }
  expect(regret).toBeLessThanOrEqual(1 / 8 + 2 * variation);
});

test("MAPGRAD's steps against a constant gradient fall as 1 / t^2, or are capped, or are lazy", () => {
  const after = (options) => {
    const optimizer = new MaximumPosteriorGradient({ domain: "unbounded", ...options });
    for (const gradient of [
      [0, 0],
      [3, 4],
      [3, 4],
      [3, 4],
    ])
      optimizer.tell(gradient);
    return optimizer.ask();
  };
  const along = (length) => [-3 * length, -4 * length];
  expectClose(after({}), along((2 / 25) * (1 + 1 / 4 + 1 / 9)));
  expectClose(after({ maxLearningRate: 0.001 }), along(0.003));
  expectClose(after({ lazy: true }), along(2 / 25 / 3));
});

test("MAPGRAD on the simplex, told the price relatives, is the printed AdaPAMR", () => {
  const optimizer = new MaximumPosteriorGradient({ domain: "simplex", dimensions: 5 });
  const strategy = new AdaptiveMeanReversionPortfolio({ gradient: "relatives" });
  for (const x of market(50, 1)) {
    optimizer.tell(x);
    strategy.update(x);
  }
  expectClose(optimizer.ask(), strategy.weights());
});

test("PACO's step is Eq. 5.97", () => {
  const optimizer = new Paco({ dimensions: 3 });
  const estimate = optimizer.ask().map((value) => ((3 / 0.1) * 0.4 * value) / 0.1);
  optimizer.tell(0.4);
  expectClose(
    optimizer.pivot(),
    estimate.map((value) => (-(0.4 - 0.05) * value) / Math.hypot(...estimate) ** 2),
  );
});

test.each([
  [{ start: [9, 0, 0] }, 0.1, (w) => Math.hypot(...w) <= 1 + 1e-12],
  [{ domain: "box", lower: 2, upper: [3, 6, 9], start: [0, 0, 0] }, 0.05, (w) => w[0] <= 3 && Math.min(...w) >= 2],
  [
    { domain: "simplex", start: [1, 0, 0] },
    0.1 / Math.sqrt(6),
    (w) => Math.min(...w) >= 0 && Math.abs(sum(w) - 1) < 1e-12,
  ],
])("PACO in %o plays feasible points at a fixed distance from its pivot", (options, distance, isInside) => {
  const optimizer = new Paco(options);
  for (let round = 0; round < 300; round++) {
    expect(isInside(optimizer.ask())).toBe(true);
    expectClose(apart(optimizer.ask(), optimizer.pivot()), distance);
    optimizer.tell(1);
  }
});

test("PACO minimises, ignores the unit of the loss, and with no epsilon ignores the loss", () => {
  const after = (epsilon, loss) => {
    const optimizer = new Paco({ epsilon });
    for (let round = 0; round < 3000; round++) optimizer.tell(loss(apart(optimizer.ask(), [0.6, 0]) ** 2));
    return optimizer.pivot();
  };
  expect(
    apart(
      after(0.05, (f) => f),
      [0.6, 0],
    ),
  ).toBeLessThan(0.15);
  expectClose(
    after(0.05 * 64, (f) => 64 * f),
    after(0.05, (f) => f),
  );
  expect(after(1e-300, (f) => f)).toEqual(after(1e-300, () => 7));
});

test("bounds and starts that do not fit are refused", () => {
  expect(() => new Paco({ dimensions: 3, start: [0] })).toThrow(/"start"/);
  expect(() => new Paco({ domain: "box", lower: 1, upper: 1 })).toThrow(/"lower"/);
});
