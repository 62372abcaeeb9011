// The first-order learners, the plain Fourier map and a whole pipeline.
import { PerformanceObserver } from "node:perf_hooks";
import { setTimeout as pause } from "node:timers/promises";
import {
  FourierFeatures,
  LogisticRegression,
  matrix,
  PassiveAggressiveClassifier,
  pipeline,
  RecordEncoder,
  StandardScaler,
} from "freshet-ml";
import { dataPath, readLibsvm } from "../../reproduce/data.js";
import { problem } from "../../test/support/data.js";
import { stdlibHinge, tfjsFourier } from "../peers/javascript.js";
import { python } from "../processes.js";
import { race, time } from "../timing.js";

const BLOCKS = [
  [100_000, 16],
  [20_000, 128],
  [4000, 1024],
];
const RCV1 = "text/rcv1-subset-1000.libsvm.gz";

function blockOf(rows, width, Type = Float64Array) {
  const { X, y } = problem("binary", rows, { width });
  const data = new Type(rows * width);
  for (const [i, x] of X.entries()) data.set(x, i * width);
  return { block: matrix(data, rows, width), y };
}

function learnEach(model, rows, y) {
  for (let i = 0; i < rows.length; i++) model.learn(rows[i], y[i]);
}

/** The time a row to copy a block into WebAssembly memory, in pieces that stay in the first or the second cache. */
function copyTime({ data, rows }) {
  const room = new Float64Array(new WebAssembly.Memory({ initial: 2 }).buffer);
  const inPieces = (piece) => () => {
    for (let start = 0; start < data.length; start += piece) room.set(data.subarray(start, start + piece));
  };
  return Math.min(time(inPieces(3072), rows), time(inPieces(16384), rows));
}

/** The number of garbage collections while `work` runs. */
async function collections(work) {
  globalThis.gc();
  await pause(10);
  let count = 0;
  const counting = new PerformanceObserver((list) => {
    count += list.getEntries().length;
  });
  counting.observe({ entryTypes: ["gc"] });
  work();
  await pause(50);
  counting.disconnect();
  return count;
}

export default async function* () {
  const sklearn = python("linear", { blocks: BLOCKS, sparse: dataPath(RCV1) });
  for (const [index, [count, width]] of BLOCKS.entries()) {
    const { block, y } = blockOf(count, width);
    const many = time(() => new PassiveAggressiveClassifier().learnMany(block, y), count);
    const name = `PA learnMany, ${width} inputs`;
    yield {
      name,
      ours: many,
      unit: "ns",
      peerName: "scikit-learn partial_fit",
      peer: sklearn.blocks[index],
      target: 2.5,
    };
    if (width === 1024)
      yield { name, ours: many, unit: "ns", peerName: "copying the rows in", peer: copyTime(block), target: 0.5 };
    const rows = y.map((_, i) => block.row(i));
    const rowByRow = (X, labels) => ({
      ...race(() => learnEach(new PassiveAggressiveClassifier(), X, labels), stdlibHinge(X, labels), X.length),
      unit: "ns",
      peerName: "stdlib hinge",
    });
    yield { name: `PA learn, ${width} inputs`, ...rowByRow(rows, y), target: 2 };
    // The labels are those of other rows, so that neither side can fit the few rows and turn passive.
    if (width > 16)
      yield {
        name: "The same, on 16 rows that stay in cache",
        ...rowByRow(
          rows.map((_, i) => rows[i % 16]),
          y,
        ),
      };
    if (width > 16) continue;
    const model = new PassiveAggressiveClassifier();
    const tenMillion = () => {
      for (let pass = 0; pass < 1e7 / count; pass++) learnEach(model, rows, y);
    };
    tenMillion();
    yield { name: "Garbage collections in 10 million calls of learn", ours: await collections(tenMillion), most: 0 };
  }

  const text = readLibsvm(RCV1, 47236, { dense: false });
  const sparse = time(() => new PassiveAggressiveClassifier().learnMany(text.X, text.y), text.y.length);
  yield {
    name: "PA learnMany, sparse RCV1",
    ours: sparse,
    unit: "ns",
    peerName: "scikit-learn partial_fit",
    peer: sklearn.sparse,
    target: 2,
  };

  const { X, y } = problem("binary", 1000, { width: 10 });
  const records = X.map((x) => Object.fromEntries(x.map((value, j) => [`x${j}`, value])));
  const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
  const both = time(() => {
    for (let i = 0; i < records.length; i++) {
      model.predict(records[i]);
      model.learn(records[i], y[i]);
    }
  }, records.length);
  yield {
    name: "Encoder, scaler and logistic regression: predict and learn a record",
    ours: both,
    unit: "ns",
    peerName: "scikit-learn, one row",
    peer: sklearn.row,
    target: 200,
  };

  for (const width of [16, 128]) {
    const { block } = blockOf(256, width, Float32Array);
    const map = new FourierFeatures({ components: 1024, gamma: 1 / width });
    const peer = time(await tfjsFourier(block.data, 256, width, 1024), 256);
    yield {
      name: `1,024 Fourier features, ${width} inputs`,
      ours: time(() => map.transformMany(block), 256),
      unit: "ns",
      peerName: "tfjs-wasm",
      peer,
      target: 8,
    };
  }
}
