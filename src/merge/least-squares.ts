import type { RecursiveLeastSquares } from "../linear/recursive-least-squares.js";
import { scratch, zeros } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { type Rule, total, widen } from "./common.js";
import { factor, invert, orderOf, readCovariance, writeGaussian } from "./gaussian.js";

/**
 * Ridge regression, exactly. A shard's objective is its least value plus (w - mean)' P (w - mean), P being the inverse
 * of its covariance. The whole objective is their sum, less the penalty of all shards but one.
 */
export const mergeLeastSquares: Rule<RecursiveLeastSquares> = (target, shards) => {
  const { intercept } = target.options;
  const { head, noise } = target.state;
  const n = orderOf(head);
  const prior = new target.type(target.options as never) as RecursiveLeastSquares;
  widen(prior, target.width);
  // Offsets from the first shard's mean keep the sums of squares from cancelling.
  const origin = shards[0].state.head.state.mean.ptr;
  const [sum, pull, precision, offset, product] = [zeros(n * n), zeros(n), scratch(n * n), scratch(n), scratch(n)];
  let residual = total(shards, (shard) => shard.state.noise.get(0));
  for (const model of [...shards, prior]) {
    const count = model === prior ? 1 - shards.length : 1;
    readCovariance(precision, model.state.head, intercept);
    invert(precision, n);
    core.addScaled(sum, count, precision, n * n);
    core.scale(offset, -1, origin, n);
    core.addScaled(offset, 1, model.state.head.state.mean.ptr, n);
    algebra.matrixVector(product, precision, offset, n, n);
    core.addScaled(pull, count, product, n);
    residual += count * core.dot(offset, product, n);
  }
  factor(sum, n);
  core.scale(offset, 1, pull, n);
  algebra.choleskySolve(sum, n, offset);
  noise.set(0, Math.max(residual - core.dot(offset, pull, n), 0));
  noise.set(
    1,
    total(shards, (shard) => shard.state.noise.get(1)),
  );
  core.addScaled(offset, 1, origin, n);
  algebra.choleskyInverse(sum, sum, n, precision);
  writeGaussian(head, offset, sum, intercept);
};
