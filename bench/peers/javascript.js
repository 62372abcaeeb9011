// The JavaScript peers. They have their own package.json, and are installed on first use.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";

if (!existsSync(new URL("node_modules", import.meta.url))) {
  execSync("npm ci --ignore-scripts", { cwd: new URL(".", import.meta.url), stdio: ["ignore", 2, 2] });
}
const require = createRequire(import.meta.url);

/** A function that has stdlib's hinge learner take one pass over the rows, which are wrapped beforehand. */
export function stdlibHinge(rows, y) {
  const ndarray = require("@stdlib/ndarray-ctor");
  const options = { loss: "hinge", lambda: 0, learningRate: ["constant", 0.01] };
  const learn = require("@stdlib/ml-incr-binary-classification")(rows[0].length, options);
  const wrapped = rows.map((x) => ndarray("float64", x, [x.length], [1], 0, "row-major"));
  return () => {
    for (let i = 0; i < wrapped.length; i++) learn(wrapped[i], y[i]);
  };
}

/** A function that has tfjs's SIMD WebAssembly back end compute Fourier features of a block, with a fused product. */
export async function tfjsFourier(data, rows, width, components) {
  const tf = require("@tensorflow/tfjs-core");
  require("@tensorflow/tfjs-backend-wasm").setThreadsCount(1);
  await tf.setBackend("wasm");
  const b = tf.randomNormal([width, components], 0, Math.sqrt(2 / width));
  const bias = tf.randomUniform([components]);
  const amplitude = tf.scalar(Math.sqrt(2 / components));
  return () => {
    // The values are read outside `tidy`, which would search every one of them for tensors.
    const features = tf.tidy(() =>
      tf.mul(tf.cos(tf.fused.matMul({ a: tf.tensor2d(data, [rows, width]), b, bias })), amplitude),
    );
    features.dataSync();
    features.dispose();
  };
}
