import { create } from "freshet-ml";
import { ridge } from "../../test/support/algebra.js";
import { dot, generator } from "../../test/support/data.js";
import { meanOver, readCsv } from "../data.js";
import { scaled } from "./multi-kernel-graphs.js";

export const citation = 'Ghari, "Scalable Online Decision Making", chapter 2: experts with uncertain feedback graphs';

function inner(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Solves (K + I) a = y by conjugate gradients. */
function kernelRidge(K, y) {
  const solution = new Float64Array(y.length);
  let residual = Float64Array.from(y);
  let direction = residual;
  for (let norm = inner(residual, residual); norm > 1e-12; ) {
    const image = direction.map((value, i) => value + inner(K[i], direction));
    const step = norm / inner(direction, image);
    for (let i = 0; i < y.length; i++) solution[i] += step * direction[i];
    residual = residual.map((value, i) => value - step * image[i]);
    const before = norm;
    norm = inner(residual, residual);
    direction = residual.map((value, i) => value + (norm / before) * direction[i]);
  }
  return solution;
}

function distances(x, rows, power) {
  const out = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < x.length; j++) out[i] += power === 2 ? (x[j] - rows[i][j]) ** 2 : Math.abs(x[j] - rows[i][j]);
  }
  return out;
}

function kernelRow(lengths, gamma) {
  const out = new Float64Array(lengths.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(-gamma * lengths[i]);
  return out;
}

/** For each row after the first tenth, the squared errors of nine experts that were trained on that tenth. */
function lossesOf(file) {
  const { X, y } = scaled(readCsv(`regression/${file}`));
  const cut = Math.floor(X.length / 10);
  const [rows, targets] = [X.slice(0, cut), y.slice(0, cut)];
  const families = [
    [2, [0.01, 0.1, 1, 10, 100]],
    [1, [0.01, 1, 100]],
  ].map(([power, gammas]) => {
    const among = rows.map((x) => distances(x, rows, power));
    const fits = gammas.map((gamma) =>
      kernelRidge(
        among.map((lengths) => kernelRow(lengths, gamma)),
        targets,
      ),
    );
    return (x) => {
      const lengths = distances(x, rows, power);
      return gammas.map((gamma, k) => inner(kernelRow(lengths, gamma), fits[k]));
    };
  });
  const line = ridge(
    rows.map((x) => [...x, 1]),
    targets,
    1e-9,
  );
  return X.slice(cut).map((x, t) =>
    [...families.flatMap((predict) => predict(x)), dot([...x, 1], line)].map((f) => Math.min((f - y[cut + t]) ** 2, 1)),
  );
}

const nine = [...new Array(9).keys()];
const complete = nine.map(() => nine);
const partial = nine.map((i) => [8, 0, 1, 4, 6].map((step) => (i + step) % 9));
const tables = {
  2.1: [complete, () => 0.5],
  2.2: [partial, (random) => 0.25 + random() / 4],
  2.3: [partial, () => 1],
};
const methods = {
  Exp3: () => ["Exp3", { experts: 9 }],
  "Exp3-SET": (graph) => ["FeedbackGraphExp3", { graph, explore: "none" }],
  "Exp3-IP": (graph, probabilities) => ["KnownProbabilityGraphExp3", { graph, probabilities }],
  "Exp3-UP": (graph) => ["EstimatedProbabilityGraphExp3", { graph }],
  "Exp3-GR": (graph) => ["GeometricResamplingGraphExp3", { graph }],
};

function regret(losses, table, method, seed) {
  const random = generator(seed);
  const [graph, chance] = tables[table];
  const probabilities = graph.map((out) => out.map(() => chance(random)));
  const [name, options] = methods[method](graph, probabilities);
  const learner = create(name, { ...options, horizon: losses.length, seed });
  let total = 0;
  for (const round of losses) {
    const chosen = learner.choose();
    total += round[chosen];
    const revealed =
      name === "Exp3" ? [chosen] : graph[chosen].filter((_, edge) => random() < probabilities[chosen][edge]);
    learner.observe(revealed.map((expert) => [expert, round[expert]]));
  }
  return total - Math.min(...nine.map((expert) => losses.reduce((sum, round) => sum + round[expert], 0)));
}

/** The smallest step up along an order of methods, which is positive if the order holds. */
function ordering(regrets, order) {
  const ours = Math.min(...order.slice(1).map((method, i) => regrets[method] - regrets[order[i]]));
  return { name: `least gap in ${order.join("<").replaceAll("Exp3-", "")}`, ours, reference: 0, bound: "least" };
}

const regretsOf = (losses, table, names, runs) =>
  Object.fromEntries(names.map((name) => [name, meanOver(runs, (seed) => regret(losses, table, name, seed))]));

let ccpp;
let bandit;
const powerPlant = (table, published, names = Object.keys(methods), runs = 20) => ({
  name: `CCPP regret, Table ${table}, ${runs} runs`,
  quick: runs < 20,
  run() {
    ccpp ??= lossesOf("ccpp.csv");
    // Exp3 has no use for the graph, so one set of its runs serves every table.
    if (names.includes("Exp3")) bandit ??= regretsOf(ccpp, table, ["Exp3"], runs);
    const regrets = {
      ...bandit,
      ...regretsOf(
        ccpp,
        table,
        names.filter((name) => name !== "Exp3"),
        runs,
      ),
    };
    const figures = names.map((name, i) => ({
      name,
      ours: regrets[name],
      published: published[i],
      tolerance: 0.07 * published[i],
    }));
    const ordered = names.length === 5 && table !== 2.3;
    return ordered ? [...figures, ordering(regrets, ["Exp3-IP", "Exp3-GR", "Exp3-UP", "Exp3-SET", "Exp3"])] : figures;
  },
});

/** These files have fewer rows than the thesis's, so only the order is a target. */
const subset = (file) => ({
  name: file.split("-subset")[0],
  run() {
    const order = ["Exp3-IP", "Exp3-SET", "Exp3"];
    return [ordering(regretsOf(lossesOf(file), 2.1, order, 5), order)];
  },
});

export const experiments = [
  powerPlant(2.1, [98.22], ["Exp3-IP"], 3),
  powerPlant(2.1, [152.34, 122.62, 98.22, 109.87, 99.91]),
  powerPlant(2.2, [152.97, 129.32, 97.37, 120.97, 99.59]),
  powerPlant(2.3, [150.23, 97.31, 97.37, 109.93, 99.08]),
  ...["toms-hardware", "twitter-buzz", "air-quality"].map((name) => subset(`${name}-subset-scaled.csv.gz`)),
];
