import { choice, flag, type Given, invalidOption, optional, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { scratchBytes } from "../wasm/memory.js";
import { algebra, fourier } from "../wasm/modules.js";
import { cauchy, fillSingles, TURN } from "./draws.js";
import { HALTON_DIMENSIONS, halton } from "./halton.js";
import { components, gamma, warmup } from "./options.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { Projection } from "./projection.js";
import { writeCosines, writePairs } from "./waves.js";

const options = {
  components: components(256),
  gamma: gamma(1),
  kernel: choice(["gaussian", "laplacian"], "The Laplacian kernel is exp(-gamma * sum of absolute differences)."),
  sampling: choice(["random", "halton"], '"halton" spreads the frequencies evenly (quasi-Monte Carlo).'),
  paired: optional(
    flag(
      true,
      "Give the cosine and the sine of half as many frequencies, rather than cosines with random phases: half the work, and less error. By default on if `components` is even.",
    ),
  ),
  warmup: warmup(128),
  seed: seed(),
};

/**
 * Random waves whose dot products estimate a Gaussian or Laplacian kernel, so that a linear learner behind them fits
 * curves. A row costs its non-zeros times `components`, in float32. Only the seed is saved.
 *
 * Rahimi and Recht, "Random Features for Large-Scale Kernel Machines"; for "halton", Avron, Sindhwani, Yang and
 * Mahoney, "Quasi-Monte Carlo Feature Maps for Shift-Invariant Kernels".
 *
 * @example
 * ```js
 * import { FourierFeatures, PassiveAggressiveClassifier, pipeline } from "freshet-ml";
 * const model = pipeline(new FourierFeatures({ components: 128, gamma: 2 }), new PassiveAggressiveClassifier());
 * model.learnMany([[0, 0], [1, 1], [0, 1], [1, 0]], [0, 0, 1, 1]);
 * ```
 */
export class FourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "FourierFeatures",
    task: "transformer",
    summary: "Random cosines whose dot products estimate a Gaussian or Laplacian kernel.",
    citation: 'Rahimi and Recht, "Random Features for Large-Scale Kernel Machines"',
    options,
  };

  readonly state = { gamma: 0 };
  protected override readonly intake = "unbounded";
  private readonly paired = this.options.paired ?? this.options.components % 2 === 0;

  constructor(given?: Given<typeof options>) {
    super(given);
    if (this.options.paired && this.options.components % 2 !== 0)
      throw invalidOption(this.name, "components", 'must be even when "paired" is true');
  }

  private draw(out: number, count: number, column: number): void {
    const { kernel, sampling, seed } = this.options;
    const { gamma, paired } = this;
    if (column < 0 && paired) return;
    if (sampling === "halton" && column + 1 < HALTON_DIMENSIONS) {
      const point = halton(scratchRandom(seed, column + 1), paired ? column : column + 1, count);
      const quantile = (u: number): number =>
        kernel === "gaussian"
          ? Math.sqrt(2 * gamma) * algebra.normalQuantile(u)
          : (-gamma * algebra.cos(Math.PI * u)) / algebra.sin(Math.PI * u);
      fillSingles(out, count, column < 0 ? point : (k) => quantile(point(k)) / TURN);
    } else if (column < 0) {
      fourier.drawPhases(out, count, scratchBytes(32), seed);
    } else if (kernel === "gaussian") {
      fourier.drawFrequencies(out, count, scratchBytes(32), seed, column, gamma);
    } else {
      const random = scratchRandom(seed, column + 1);
      fillSingles(out, count, () => (gamma * cauchy(random)) / TURN);
    }
  }

  protected makePlan(): Plan {
    const { components } = this.options;
    const { paired } = this;
    const count = paired ? components / 2 : components;
    return {
      projection: new Projection(count, (out, column) => this.draw(out, count, column)),
      write: (out, _, turns) => (paired ? writePairs(out, turns, count) : writeCosines(out, turns, count)),
    };
  }
}
