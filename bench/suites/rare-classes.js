import * as freshet from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { time } from "../timing.js";

/** The weighted ELM in plain JavaScript, with care: typed arrays, no allocation, and only half of the symmetric matrix. */
function plainElm(width, units) {
  const random = generator(1);
  const layer = Float64Array.from({ length: units * (width + 1) }, () => 2 * random() - 1);
  const [h, u, beta] = [0, 1, 2].map(() => new Float64Array(units));
  const P = new Float64Array((units * (units + 1)) / 2);
  for (let i = 0; i < units; i++) P[(i * (i + 3)) / 2] = 1;
  return { width, units, layer, h, u, beta, P, counts: [0, 0] };
}

function plainLearn({ width, units, layer, h, u, beta, P, counts }, x, y) {
  let error = y ? 1 : -1;
  for (let i = 0, k = 0; i < units; i++) {
    let sum = layer[k++];
    for (let j = 0; j < width; j++) sum += layer[k++] * x[j];
    h[i] = 1 / (1 + Math.exp(-sum));
    error -= h[i] * beta[i];
  }
  for (let i = 0, k = 0; i < units; i++) {
    const own = h[i];
    let sum = 0;
    for (let j = 0; j < i; j++) {
      const entry = P[k++];
      sum += entry * h[j];
      u[j] += entry * own;
    }
    u[i] = sum + P[k++] * own;
  }
  let variance = 0;
  for (let i = 0; i < units; i++) variance += h[i] * u[i];
  counts[y]++;
  const gain = 1 / (counts[y] / Math.max(counts[0], counts[1]) + variance);
  for (let i = 0, k = 0; i < units; i++) {
    const factor = gain * u[i];
    beta[i] += factor * error;
    for (let j = 0; j <= i; j++) P[k++] -= factor * u[j];
  }
}

function elmLine(columns, components) {
  const examples = [...freshet.hyperplaneStream({ rows: 200, columns, positiveShare: 0.05 })];
  const [X, y] = [examples.map(([x]) => Float64Array.from(x)), examples.map(([, label]) => label)];
  const model = new freshet.WeightedOnlineSequentialElmClassifier({ components });
  const plain = plainElm(columns, components);
  const learners = [(x, label) => model.learn(x, label), (x, label) => plainLearn(plain, x, label)];
  const best = [Infinity, Infinity];
  // Taking turns lets both meet the same quiet moments of a shared machine.
  for (let round = 0; round < 8; round++) {
    for (const [k, learn] of learners.entries()) {
      let i = 0;
      const step = () => {
        i = (i + 1) % X.length;
        learn(X[i], y[i]);
      };
      best[k] = Math.min(best[k], time(step, 1, 0.1));
    }
  }
  const name = `Weighted ELM, a row of ${columns} columns, ${components} units`;
  return { name, ours: best[0], peer: best[1], peerName: "plain JavaScript", unit: "ns", target: 3 };
}

const STREAMING = [
  ["WeightedOnlineSequentialElmClassifier", { components: 30, chunkSize: 50, validationSize: 200 }],
  ["ClassBalancedProximalSvmClassifier", { window: 1000 }],
  ["FeatureGroupImbalancedStreamClassifier", { groups: 10, members: 3 }],
  ["UncorrelatedBaggingClassifier"],
  ["PriorShiftAdaptiveClassifier", { model: { name: "LogisticRegression" } }],
  ["OverSamplingClassifier"],
  ["UnderSamplingClassifier"],
  ["OnlineBaggingClassifier"],
  ["DriftRetrainingClassifier"],
  ["DriftRetrainingRegressor"],
  ["InputDriftDetector"],
  ["OnlinePriorTracker", { rule: "obil" }],
  ["Adwin"],
  ["PageHinkley"],
  ["Ddm"],
  ["Kswin"],
];

/** The state after 200,000 rows over that after 40,000, by when every buffer is full. */
function growthLine(name, options, examples) {
  const model = freshet.create(name, options);
  const sizeAfter = (passes) => {
    for (let pass = 0; pass < passes; pass++) {
      for (const [x, y] of examples) {
        model.observe?.(x);
        if (model.learn) model.learn(x, y);
        else model.update(name === "InputDriftDetector" ? x : y);
      }
    }
    return model.save().length;
  };
  const early = sizeAfter(1);
  return { name: `${name}, state after 5 times the rows`, ours: sizeAfter(4) / early, unit: "×", most: 1.05 };
}

export default function* () {
  yield elmLine(10, 40);
  yield elmLine(30, 100);
  yield elmLine(36, 200);
  const examples = [...freshet.hyperplaneStream({ rows: 40_000, positiveShare: 0.05, noise: 0.02 })];
  for (const [name, options] of STREAMING) yield growthLine(name, options, examples);
}
