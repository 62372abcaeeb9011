import { BinaryClassifier } from "../core/classifier.js";
import type { SparseRow } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, integer, nonNegative, positive, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { Row } from "../core/row.js";
import { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { shuffled } from "../features/draws.js";
import { Landmarks } from "../features/landmarks.js";
import { whiten } from "../features/whitening.js";
import { call, copyOut, release, scratch, scratchMark, scratchOf } from "../wasm/memory.js";
import { algebra, core, kernels } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { DJURIC } from "./citations.js";
import { Kernel, kernelOptions } from "./kernel.js";
import { SupportVectors } from "./support-vectors.js";

const options = {
  ...kernelOptions,
  C: positive(1, "The weight of a row's hinge loss."),
  budget: integer(100, 1, 4096, "The number of landmarks; fewer if the first chunk has fewer rows."),
  landmarks: choice(
    ["kMeans", "uniform", "kMedoids"],
    "Cluster means, random rows, or the central row of each cluster.",
  ),
  chunkSize: integer(2000, 1, 1 << 24, "How many rows are solved at once. The landmarks come from the first chunk."),
  epochs: integer(30, 1, 1e6, "The most sweeps over a chunk."),
  tolerance: nonNegative(0.01, "A chunk is solved when its projected gradients lie within this of each other."),
  seed: seed(),
};

const CLUSTERING_ROUNDS = 10;
/** Directions whose eigenvalue is at most this share of the largest are dropped. */
const EIGENVALUE_FLOOR = 1e-5;

/**
 * A kernel SVM solved as a linear one on the whitened kernel values of some landmarks, a chunk at a time (LLSVM). Every
 * score is 0 until the first chunk is full or `flush` is called. Learning a row costs `budget` times its non-zeros plus
 * `budget`, and predicting it `budget` times its non-zeros.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning".
 *
 * @example
 * ```js
 * import { LandmarkKernelSvm } from "freshet-ml";
 * const model = new LandmarkKernelSvm({ gamma: 2, C: 10 }).fit([[0, 0], [0, 1], [1, 1], [1, 0]], [0, 1, 0, 1]);
 * model.predict([1, 0]); // 1
 * ```
 */
export class LandmarkKernelSvm<const L extends Label = Label> extends BinaryClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "LandmarkKernelSvm",
    task: "binary",
    summary:
      "A kernel SVM solved as a linear one on the whitened kernel values of some landmarks, a chunk at a time (LLSVM).",
    citation: DJURIC,
    options,
  };

  /** `whitening` has a row for each direction kept. The landmarks' plane holds the weights, folded through it. */
  readonly state = {
    kernel: new Kernel(this.options),
    stored: new SupportVectors(1),
    whitening: new Vector(),
    weights: new Vector(),
    random: new Random(this.options.seed),
    held: [] as (Float64Array | SparseRow)[],
    targets: [] as number[],
  };
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = 'Use a smaller budget or chunkSize, or landmarks: "uniform".';

  /** How many landmarks there are. */
  get supportSize(): number {
    return this.state.stored.count;
  }

  /** A copy of the model: `score(x)` is `weights` times `whitening` times the kernels between x and `landmarks`. */
  get parts(): { landmarks: SparseRow[]; whitening: Float64Array[]; weights: Float64Array } {
    const { stored, whitening, weights } = this.state;
    const { count } = stored;
    return call(() => ({
      landmarks: Array.from({ length: count }, (_, slot) => stored.row(slot).copyOut() as SparseRow),
      whitening: Array.from({ length: weights.length }, (_, k) => copyOut(whitening.ptr + 8 * k * count, count)),
      weights: weights.toArray().map((weight) => this.labels.orientation * weight),
    }));
  }

  protected override bytesFor(width: number): number {
    const { budget, chunkSize, landmarks } = this.options;
    return 8 * budget * (chunkSize + 2 * budget + (landmarks === "uniform" ? 0 : 3 * width));
  }

  protected override update(row: Row, y: number): void {
    const { kernel, held, targets } = this.state;
    kernel.settle(row);
    held.push(row.copyOut());
    if (targets.push(y) >= this.options.chunkSize) this.flush();
  }

  /** Solves the rows that are held, as a short chunk. */
  override flush(): void {
    const { kernel, stored, whitening, weights, random, held, targets } = this.state;
    const { C, epochs, tolerance } = this.options;
    if (held.length === 0) return;
    call(() => {
      const { rows } = new Sample(held);
      if (stored.count === 0) this.chooseLandmarks(rows);
      const rank = weights.length;
      const features = scratch(rows.length * rank);
      const mark = scratchMark();
      for (const [i, row] of rows.entries()) {
        algebra.matrixVector(features + 8 * i * rank, whitening.ptr, kernel.against(stored, row), rank, stored.count);
        release(mark);
      }
      kernels.descendDuals(
        weights.ptr,
        rank,
        features,
        scratchOf(targets),
        rows.length,
        C,
        epochs,
        tolerance,
        random.ptr,
        scratch(3 * rows.length),
      );
      algebra.transposedVector(stored.plane(0), whitening.ptr, weights.ptr, rank, stored.count);
    });
    Object.assign(this.state, { held: [], targets: [] });
  }

  private chooseLandmarks(rows: readonly Row[]): void {
    const { stored, random } = this.state;
    const { budget, landmarks } = this.options;
    const starts = Array.from(shuffled(random.ptr, rows.length).slice(0, budget), (i) => rows[i]);
    if (landmarks === "uniform" || rows.length <= budget) {
      for (const row of starts) stored.add(row);
    } else {
      const centres = new Landmarks();
      centres.cluster(rows, starts, Math.max(this.width, 1), CLUSTERING_ROUNDS, landmarks === "kMedoids");
      for (let k = 0; k < centres.count; k++) stored.add(centres.rowAt(k, new Row()));
    }
    const { whitening, weights, kernel } = this.state;
    weights.resize(
      whiten(whitening, stored.count, stored.count, EIGENVALUE_FLOOR, (slot) =>
        kernel.against(stored, stored.row(slot)),
      ),
    );
  }

  protected margin(row: Row): number {
    const { kernel, stored } = this.state;
    return core.dot(stored.plane(0), kernel.against(stored, row), stored.count);
  }
}
