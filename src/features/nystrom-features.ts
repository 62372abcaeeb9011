import { choice, fraction, integer, optional, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { heap } from "../wasm/memory.js";
import { algebra, features } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { shuffled } from "./draws.js";
import { Landmarks } from "./landmarks.js";
import { ordinaryRows } from "./median-gamma.js";
import { components, gamma, warmup } from "./options.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { whiten } from "./whitening.js";

const options = {
  components: components(100, 1 << 16),
  gamma: gamma("auto"),
  budget: optional(integer(1, 1, 1 << 16, "The number of landmarks. By default, `components`.")),
  landmarks: choice(
    ["kMeans", "uniform", "kMedoids", "first"],
    "The landmarks: cluster means, random rows, the central row of each cluster, or the first rows.",
  ),
  iterations: integer(10, 0, 1000, "The rounds of clustering."),
  tolerance: fraction(1e-12, "[0, 1)", "Directions whose eigenvalue is at most this share of the largest are dropped."),
  warmup: warmup(1000),
  seed: seed(),
};

/**
 * A Gaussian kernel's values at some landmarks, whitened so that dot products match the kernel. It follows the data,
 * so it needs far fewer outputs than a random map. Outputs come in falling order of eigenvalue, and those beyond the
 * rank are 0. A row costs its non-zeros plus `components`, times the landmarks, in float64.
 *
 * Williams and Seeger, "Using the Nyström Method to Speed Up Kernel Machines"; Zhang, Tsang and Kwok, "Improved Nyström
 * Low-Rank Approximation and Error Analysis".
 *
 * @example
 * ```js
 * import { NystromFeatures } from "freshet-ml";
 * const map = new NystromFeatures({ components: 3 }).fit([[0, 0], [1, 1], [0, 1], [1, 0]]);
 * map.transform([0.5, 1]);
 * ```
 */
export class NystromFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "NystromFeatures",
    task: "transformer",
    summary: "Gaussian kernel features from landmarks fitted on a sample: the most accurate for their number.",
    citation: 'Williams and Seeger, "Using the Nyström Method to Speed Up Kernel Machines"',
    options,
  };

  /** `whitening` has a row for each direction kept: its eigenvector over the root of its eigenvalue. */
  readonly state = { gamma: 0, landmarks: new Landmarks(), whitening: new Vector() };
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = "Use fewer landmarks, or FourierFeatures.";
  private readonly budget = this.options.budget ?? this.options.components;

  protected override bytesFor(width: number): number {
    return 8 * this.budget * (width + 2 * this.budget);
  }

  protected override fitRest(sample: Sample): void {
    const { landmarks, iterations, seed } = this.options;
    const rows = ordinaryRows(sample.rows, this.shared.guard && landmarks !== "first");
    const order = landmarks === "first" ? [...rows.keys()] : shuffled(scratchRandom(seed, 0), rows.length);
    const starts = Array.from(order.slice(0, this.budget), (i) => rows[i]);
    const rounds = landmarks.startsWith("k") && rows.length > starts.length ? iterations : 0;
    this.state.landmarks.cluster(rows, starts, sample.width, rounds, landmarks === "kMedoids");
    const { landmarks: chosen, whitening } = this.state;
    whiten(whitening, chosen.count, this.options.components, this.options.tolerance, (i) =>
      this.kernelRow(chosen.rowAt(i, new Row())),
    );
  }

  private kernelRow(row: Row): number {
    const values = this.state.landmarks.distances(row);
    features.exponentiate(values, this.state.landmarks.count, -this.gamma);
    return values;
  }

  protected makePlan(): Plan {
    const { landmarks, whitening } = this.state;
    const rank = whitening.length / landmarks.count;
    const write = (out: number, row: Row): void => {
      algebra.matrixVector(out, whitening.ptr, this.kernelRow(row), rank, landmarks.count);
      heap.u8.fill(0, out + 8 * rank, out + 8 * this.options.components);
    };
    return { write };
  }
}
