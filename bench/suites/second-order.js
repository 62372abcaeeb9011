// The second-order update beside plain JavaScript and NumPy, and the cost of sparse rows as the width grows.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as freshet from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { python } from "../processes.js";
import { time } from "../timing.js";

const WIDTH = 128;
/** Few enough that a run of the slowest peer fits in one time slice of a busy machine. */
const ROWS = 180;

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
  const request = { X: X.map((x) => [...x]), y };
  const script = fileURLToPath(new URL("../peers/second-order.js", import.meta.url));
  const plain = JSON.parse(execFileSync(process.execPath, [script], { input: JSON.stringify(request) }));
  const peer = python("second_order", request);
  const { weights } = learn().featureWeights();
  for (const theirs of [plain.weights, peer.weights]) {
    if (theirs.some((w, i) => !(Math.abs(w - weights[`x[${i}]`]) < 1e-8)))
      throw new Error("A peer learnt other weights");
  }
  const line = { name: `Second-order update, ${WIDTH} inputs, row by row`, ours: time(learn, ROWS, 2), unit: "ns" };
  yield { ...line, peerName: "plain JavaScript", peer: plain.cost, target: 3 };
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
  const pass = () => {
    for (const x of X) model.learn(x, random() < 0.5 ? -1 : 1);
  };
  // The first pass allocates the model, and makes room for it in the shared memory.
  pass();
  return time(pass, ROWS);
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
