// The second-order update beside plain JavaScript and NumPy, and the cost of sparse rows as the width grows.
import * as freshet from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { python } from "../processes.js";
import { time } from "../timing.js";

const WIDTH = 128;
/** Few enough that a timed run is seldom interrupted. */
const ROWS = 400;

/** The same update in typed arrays, with no allocation, on one triangle of the matrix, which it reads once for S x. */
function plainLoop(X, y) {
  const w = new Float64Array(WIDTH);
  const u = new Float64Array(WIDTH);
  const S = new Float64Array((WIDTH * (WIDTH + 1)) / 2);
  for (let i = 0; i < WIDTH; i++) S[(i * (i + 3)) / 2] = 1;
  for (let row = 0; row < X.length; row++) plainStep(w, S, u, X[row], y[row]);
  return w;
}

// Each loop is a small function, which V8 compiles to much faster code than one long one.

function plainDot(a, b, n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

function plainProject(S, x, u, n) {
  for (let i = 0, at = 0; i < n; i++) {
    const xi = x[i];
    let sum = 0;
    for (let j = 0; j < i; j++) {
      const entry = S[at + j];
      sum += entry * x[j];
      u[j] += entry * xi;
    }
    u[i] = sum + S[at + i] * xi;
    at += i + 1;
  }
}

function plainDowndate(S, u, n, shrink) {
  for (let i = 0, at = 0; i < n; i++) {
    const factor = shrink * u[i];
    for (let j = 0; j <= i; j++) S[at + j] -= factor * u[j];
    at += i + 1;
  }
}

function plainStep(w, S, u, x, y) {
  const loss = 1 - y * plainDot(w, x, WIDTH);
  if (loss <= 0) return;
  plainProject(S, x, u, WIDTH);
  const variance = plainDot(x, u, WIDTH);
  const step = (y * loss) / (variance + 0.5);
  for (let i = 0; i < WIDTH; i++) w[i] += step * u[i];
  plainDowndate(S, u, WIDTH, 1 / (1 + variance));
}

function* denseLines() {
  const random = generator(1);
  const X = Array.from({ length: ROWS }, () => Float64Array.from(random.vector(WIDTH)));
  // Labels that cannot be learnt, so that nearly every row causes an update.
  const y = X.map(() => (random() < 0.5 ? -1 : 1));
  const learn = () => {
    const model = new freshet.MahalanobisPassiveAggressiveClassifier({ intercept: false });
    for (let i = 0; i < ROWS; i++) model.learn(X[i], y[i]);
    return model;
  };
  const peer = python("second_order", { X: X.map((x) => [...x]), y });
  const { weights } = learn().featureWeights();
  for (const theirs of [plainLoop(X, y), peer.weights]) {
    if (theirs.some((w, i) => !(Math.abs(w - weights[`x[${i}]`]) < 1e-8)))
      throw new Error("A peer learnt other weights");
  }
  const line = { name: `Second-order update, ${WIDTH} inputs, row by row`, ours: time(learn, ROWS, 2), unit: "ns" };
  yield { ...line, peerName: "plain JavaScript", peer: time(() => plainLoop(X, y), ROWS, 2), target: 3 };
  yield { ...line, peerName: "NumPy", peer: peer.numpy, target: 1 };
  yield { ...line, peerName: "SciPy's symmetric BLAS", peer: peer.blas };
}

const diagonal = { covariance: "diagonal" };
const SPARSE_LEARNERS = {
  PassiveAggressiveClassifier: {},
  Perceptron: {},
  ActivePassiveAggressiveClassifier: {},
  GeneralizedPassiveAggressiveClassifier: {},
  ArowClassifier: diagonal,
  ConfidenceWeightedClassifier: diagonal,
  MahalanobisPassiveAggressiveClassifier: diagonal,
  BayesianPassiveAggressiveClassifier: diagonal,
  BayesianPassiveAggressiveRegressor: diagonal,
};

/** Rows of 32 non-zeros over 1,024 columns that are spread across the width, so that only the width differs. */
function sparseCost(name, options, width) {
  const random = generator(2);
  const X = Array.from({ length: ROWS }, () => {
    const columns = Array.from(
      { length: 32 },
      (_, k) => (32 * k + Math.floor(32 * random())) * Math.floor(width / 1024),
    );
    return freshet.sparse(columns, random.vector(32), width);
  });
  const model = freshet.create(name, options);
  // Fresh labels on each pass keep the learner from turning passive.
  return time(
    () => {
      for (const x of X) model.learn(x, random() < 0.5 ? -1 : 1);
    },
    ROWS,
    0.3,
  );
}

export default function* secondOrder() {
  yield* denseLines();
  for (const [name, options] of Object.entries(SPARSE_LEARNERS)) {
    const narrow = sparseCost(name, options, 1024);
    const ours = sparseCost(name, options, 1_070_000) / narrow;
    yield {
      name: `${name}, 32 non-zeros: cost at a million columns over that at a thousand`,
      ours,
      unit: "×",
      most: 2,
    };
  }
}
