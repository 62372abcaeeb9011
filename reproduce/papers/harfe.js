import { SparseRandomFeatureRegressor } from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { mean, meanOver } from "../data.js";
import { squaredError } from "../ridge.js";

export const citation = 'Saha, Schaeffer and Tran, "HARFE: Hard-Ridge Random Feature Expansion"';

function reactance([, b, c, d]) {
  const frequency = 520 * Math.PI * b + 40 * Math.PI;
  return c * frequency - 1 / (frequency * (10 * d + 1));
}

function sample(random, count, width, target, { low = 0, noise = 0 } = {}) {
  const X = Array.from({ length: count }, () => Array.from({ length: width }, () => low + (1 - low) * random()));
  return { X, y: X.map((x) => target(x) + noise * random.normal()) };
}

/** Table 2: 200 noisy rows to train on, and the squared error against the function itself. */
function friedman({ name, quick, width, target, noise, options, ...figure }) {
  const error = (seed) => {
    const random = generator(seed);
    const { X, y } = sample(random, 200, width, target, { noise });
    const model = new SparseRandomFeatureRegressor({ components: 200, weights: "uniform", ...options, seed });
    return squaredError(model.fit(X, y), sample(random, 1000, width, target));
  };
  return { name, quick, run: () => [{ name: "squared error", ours: meanOver(40, error), bound: "most", ...figure }] };
}

/** Table 1: the median relative error in percent, with 500 rows on either side. */
function smooth(name, width, order, regularization, target, figure) {
  const error = (seed) => {
    const random = generator(seed);
    const [train, test] = [0, 1].map(() => sample(random, 500, width, target, { low: -1 }));
    const model = new SparseRandomFeatureRegressor({ order, regularization, iterations: 20, seed }).fit(
      train.X,
      train.y,
    );
    return 100 * Math.sqrt(squaredError(model, test) / mean(test.y.map((value) => value ** 2)));
  };
  const median = () => [1, 2, 3, 4, 5].map(error).sort((a, b) => a - b)[2];
  const tolerance = (figure.reference ?? figure.published) / 2;
  return { name, run: () => [{ name: "error %", ours: median(), tolerance, bound: "most", ...figure }] };
}

// Friedman 1 and 3 reproduce only if the paper's lambda is the whole penalty, so it is divided by the 200 rows.
export const experiments = [
  friedman({
    name: "Friedman 1",
    width: 10,
    target: ([a, b, c, d, e]) => 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e,
    noise: 1,
    options: { candidates: 10_000, regularization: 1e-3 / 200 },
    published: 1.52,
    tolerance: 0.38,
  }),
  friedman({
    name: "Friedman 2",
    width: 4,
    target: (x) => Math.hypot(100 * x[0], reactance(x)),
    noise: 125,
    options: { candidates: 2000, regularization: 5e-3 },
    published: 1310,
    tolerance: 190,
  }),
  friedman({
    name: "Friedman 3",
    quick: true,
    width: 4,
    target: (x) => Math.atan(reactance(x) / (100 * x[0])),
    noise: 0.1,
    options: { candidates: 2000, regularization: 1e-5 / 200 },
    published: 0.0109,
    tolerance: 0.0016,
  }),
  smooth("1 / sqrt(1 + |x|^2)", 5, 3, 1e-4, (x) => 1 / Math.hypot(1, ...x), { published: 0.73 }),
  smooth("sqrt(1 + |x|^2)", 5, 3, 1e-10, (x) => Math.hypot(1, ...x), { published: 0.18, reference: 0.25 }),
  smooth("x1 x2 / (1 + x3^6)", 5, 3, 1e-10, ([a, b, c]) => (a * b) / (1 + c ** 6), { published: 3.4 }),
  smooth(
    "sum of exp(-|x_i|), 100 inputs",
    100,
    1,
    0.1,
    (x) => 100 * mean(x.map((value) => Math.exp(-Math.abs(value)))),
    { published: 1.1, reference: 3.5 },
  ),
];
