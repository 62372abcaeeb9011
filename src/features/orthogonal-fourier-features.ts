import { choice, seed } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { chi } from "./draws.js";
import { evenComponents, gamma, warmup } from "./options.js";
import { OrthogonalProjection } from "./orthogonal-projection.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { writePairs } from "./waves.js";

const options = {
  components: evenComponents(256),
  gamma: gamma(1),
  radius: choice(["random", "fixed"], 'The lengths of the frequencies. "fixed" is biased when there are few inputs.'),
  warmup: warmup(128),
  seed: seed(),
};

/**
 * Cosines and sines along orthogonal directions, made by Hadamard transforms. They estimate a Gaussian kernel better
 * than `FourierFeatures`, and a row costs max(`components`, width) times the logarithm of the width. Only the seed is
 * saved. Unlike the paper's, the frequencies have random lengths by default, which removes its bias on narrow rows.
 *
 * Yu, Suresh, Choromanski, Holtmann-Rice and Kumar, "Orthogonal Random Features".
 *
 * @example
 * ```js
 * import { OrthogonalFourierFeatures } from "freshet-ml";
 * new OrthogonalFourierFeatures({ components: 1024, gamma: 0.5 }).transform([0.1, 0.7, -0.3]);
 * ```
 */
export class OrthogonalFourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "OrthogonalFourierFeatures",
    task: "transformer",
    summary: "Fourier features along orthogonal directions, by Hadamard transforms: the fastest for wide dense rows.",
    citation: 'Yu, Suresh, Choromanski, Holtmann-Rice and Kumar, "Orthogonal Random Features"',
    options,
  };

  readonly state = { gamma: 0 };

  protected override bytesFor(width: number): number {
    return OrthogonalProjection.bytesFor(width, this.options.components / 2);
  }

  protected makePlan(): Plan {
    const { components, radius, seed } = this.options;
    const size = OrthogonalProjection.sizeFor(this.width);
    const length = (random: number): number =>
      Math.sqrt(2 * this.gamma) * (radius === "fixed" ? Math.sqrt(size) : chi(random, size));
    const directions = new OrthogonalProjection(size, components / 2, seed, length);
    return { write: (out, row) => writePairs(out, directions.project(row), components / 2) };
  }
}
