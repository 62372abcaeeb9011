// Portfolios and multi-kernel regressors beside NumPy loops, and how ordering grows.
import * as freshet from "freshet-ml";
import { readCsv, readTable } from "../../reproduce/data.js";
import { narrow, scaled } from "../../reproduce/papers/multi-kernel-graphs.js";
import { python } from "../processes.js";
import { time } from "../timing.js";

const packed = (rows) => freshet.matrix(Float64Array.from(rows.flat()), rows.length, rows[0].length);

/** A ratio means nothing unless both sides did the same work. */
function requireAgreement(name, ours, theirs, tolerance) {
  if (!(Math.abs(ours / theirs - 1) <= tolerance)) throw new Error(`${name} gave ${ours}, but its peer ${theirs}`);
}

export default function* decisions() {
  const relatives = readTable("portfolio/nyse-o.csv.gz").rows;
  const { X, y } = scaled(readCsv("regression/airfoil.csv"));
  const peers = python("decisions", { relatives, X, y, graph: narrow });
  const line = (name, key, work, units, tolerance, target) => {
    requireAgreement(name, work(), peers[key].result, tolerance);
    return { name, ours: time(work, units, 1), peer: peers[key].time, peerName: "NumPy loop", unit: "ns", target };
  };

  const days = packed(relatives);
  for (const [key, name] of Object.entries({
    pamr: "PassiveAggressiveReversionPortfolio",
    olmar: "MovingAverageReversionPortfolio",
  })) {
    const work = () => freshet.backtest(new freshet[name](), days).wealth;
    yield line(`${key.toUpperCase()} backtest on NYSE-O, a day`, key, work, days.rows, 1e-6, 20);
  }

  for (const [key, name, options] of [
    ["raker", "RandomFeatureMultiKernelRegressor"],
    ["bipartite", "BipartiteGraphMultiKernelRegressor"],
    ["similarity", "SimilarityGraphMultiKernelRegressor", { graph: narrow }],
  ]) {
    const work = () => {
      const model = new freshet[name](options);
      let total = 0;
      for (let i = 0; i < X.length; i++) {
        total += (model.predict(X[i]) - y[i]) ** 2;
        model.learn(X[i], y[i]);
      }
      return total;
    };
    const measured = line(`${name} on Airfoil, predict and learn a row`, key, work, X.length, 0.15, 10);
    yield measured;
    if (key === "raker")
      yield { ...measured, peer: peers.raker64.time, peerName: "NumPy loop, float64", target: undefined };
  }

  const rows = [...freshet.waveformStream({ rows: 100_000 })].map(([x]) => x);
  for (const name of ["ClusterTreePathSolver", "EntropyRowOrderer"]) {
    const [small, large] = [rows.slice(0, 10_000), rows]
      .map(packed)
      .map((block) => time(() => new freshet[name]().fit(block)));
    yield { name: `${name}, 100,000 rows of 21 columns`, ours: large / 1e9, unit: "s" };
    // n log n grows 12.5 times over this range, and n^1.5 grows 32 times.
    yield { name: `${name}, time for 100,000 rows over that for 10,000`, ours: large / small, most: 16 };
  }
}
