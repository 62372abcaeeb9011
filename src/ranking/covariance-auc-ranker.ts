import type { Label } from "../core/labels.js";
import { nonNegative, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { core, gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ClassMoments } from "./class-moments.js";
import { LinearRanker, sideOf } from "./ranker.js";

const options = {
  learningRate: positive(1 / 32, "The constant step. It is cut where it would overshoot."),
  regularization: nonNegative(1 / 1024, "The L2 penalty."),
};

/**
 * Maximises AUC by pairing each row with all earlier opposite ones, through their mean and covariance (OPAUC). A row
 * costs the square of the width.
 *
 * Gao, Jin, Zhu and Zhou, "One-Pass AUC Optimization".
 *
 * @example
 * ```js
 * import { CovarianceAucRanker } from "freshet-ml";
 * const model = new CovarianceAucRanker();
 * model.learnMany([[1, 0], [0, 1]], [0, 1]);
 * model.predict([0, 1]); // 1
 * ```
 */
export class CovarianceAucRanker<const L extends Label = Label> extends LinearRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "CovarianceAucRanker",
    task: "binary",
    summary:
      "Maximises AUC by pairing each row with all earlier opposite ones, through their mean and covariance (OPAUC).",
    citation: 'Gao, Jin, Zhu and Zhou, "One-Pass AUC Optimization"',
    options,
  };

  readonly state = { weights: new Vector(), moments: new ClassMoments() };
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = "Use ProximalAucRanker.";

  protected override bytesFor(width: number): number {
    return 8 * width * width;
  }

  protected override resize(width: number): void {
    this.state.moments.resize(width);
    this.state.weights.resize(this.state.moments.size);
  }

  protected override update(row: Row, y: number): void {
    const { moments, weights } = this.state;
    const { sums, scatters, traces } = moments.state;
    const { size } = moments;
    const { learningRate, regularization } = this.options;
    moments.add(sideOf(y), row);
    const other = sideOf(-y);
    const pairs = sums.count(other);
    if (pairs === 0) return;
    const offset = moments.centred(other, row.values, row.count);
    const spread = scratch(size);
    gaussian.symmetricProject(scatters[other].ptr, size, weights.ptr, spread);
    const residual = core.dot(offset, weights.ptr, size) - y;
    // The paper's constant step diverges on long rows, so it stops at 1 over a bound on the curvature.
    const step = Math.min(learningRate, 1 / (regularization + core.dot(offset, offset, size) + traces[other] / pairs));
    core.scale(weights.ptr, 1 - step * regularization, weights.ptr, size);
    core.addScaled(weights.ptr, -step * residual, offset, size);
    core.addScaled(weights.ptr, -step / pairs, spread, size);
  }

  protected direction(): number {
    return this.state.weights.ptr;
  }

  protected threshold(): number {
    return this.state.moments.state.sums.midpoint(this.direction());
  }
}
