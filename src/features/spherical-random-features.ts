import { flag, integer, number, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, scratch, zeros } from "../wasm/memory.js";
import { core, features } from "../wasm/modules.js";
import { drawIndex, fillSingles, runningTotals, TURN } from "./draws.js";
import { evenComponents } from "./options.js";
import { OrthogonalProjection } from "./orthogonal-projection.js";
import { interleaved, type Plan, PlannedMap } from "./planned-map.js";
import { Projection } from "./projection.js";
import { radiusLaw } from "./radius-law.js";
import { writePairs } from "./waves.js";

const options = {
  components: evenComponents(256),
  degree: integer(10, 1, 64, "The kernel is (1 - squared distance / range^2)^degree, between rows of unit length."),
  range: number(4, "a finite number, 2 or more", (n) => n >= 2 && n < Infinity, "Where the kernel would reach 0."),
  orthogonal: flag(false, "Take orthogonal directions from Hadamard transforms, which is faster on wide rows."),
  complex: flag(false, "Put each cosine beside its sine, for a learner of complex features."),
  seed: seed(),
};

/**
 * Fourier features for a polynomial kernel of high degree between rows of unit length, to which it scales them. It is a
 * little biased, most at low degrees on wide rows. A row costs its width times `components`. Only the seed is saved.
 *
 * Pennington, Yu and Kumar, "Spherical Random Features for Polynomial Kernels"; the options are from Wacker, "Random
 * Features for Dot Product Kernels and Beyond", section 5.4.3.
 *
 * @example
 * ```js
 * import { SphericalRandomFeatures } from "freshet-ml";
 * new SphericalRandomFeatures({ degree: 20, orthogonal: true }).transform([3, 4, 0]);
 * ```
 */
export class SphericalRandomFeatures extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "SphericalRandomFeatures",
    task: "transformer",
    summary: "Fourier features for a polynomial kernel of high degree on the unit sphere.",
    citation: 'Pennington, Yu and Kumar, "Spherical Random Features for Polynomial Kernels"',
    options,
  };

  readonly state = {};
  private readonly count = this.options.components / 2;

  protected override bytesFor(width: number): number {
    return OrthogonalProjection.bytesFor(width, this.count);
  }

  protected override prepare({ values, count }: Row): Row {
    const unit = scratch(count);
    core.scale(unit, 1 / (Math.sqrt(core.dot(values, values, count)) || 1), values, count);
    return new Row().setDense(unit, count);
  }

  private radius(dimensions: number): (random: number) => number {
    const { step, weights } = radiusLaw(dimensions, this.options.degree, this.options.range);
    const totals = runningTotals(weights);
    return (random) => step * drawIndex(random, totals);
  }

  private orthogonalPlan(): Plan {
    const size = OrthogonalProjection.sizeFor(this.width);
    const directions = new OrthogonalProjection(size, this.count, this.options.seed, this.radius(size));
    return { write: (out, row) => writePairs(out, directions.project(row), this.count) };
  }

  private densePlan(): Plan {
    const { count } = this;
    const { seed } = this.options;
    const dimensions = Math.max(this.width, 2);
    const normals = (out: number, column: number): void =>
      core.fillNormal(scratchRandom(seed, column + 1), out, count, 1);
    const squaredLengths = zeros(count);
    const squares = scratch(count);
    for (let column = 0; column < dimensions; column++) {
      normals(squares, column);
      features.multiply(squares, squares, squares, count);
      core.addScaled(squaredLengths, 1, squares, count);
    }
    const radius = this.radius(dimensions);
    const random = scratchRandom(seed, 0);
    const scales = Array.from({ length: count }, (_, k) => radius(random) / TURN / Math.sqrt(read(squaredLengths, k)));
    const draw = (out: number, column: number): void => {
      const draws = scratchRandom(seed, column + 1);
      if (column >= 0) fillSingles(out, count, (k) => scales[k] * core.normal(draws));
    };
    return { projection: new Projection(count, draw), write: (out, _, turns) => writePairs(out, turns, count) };
  }

  protected makePlan(): Plan {
    const plan = this.options.orthogonal ? this.orthogonalPlan() : this.densePlan();
    return this.options.complex ? interleaved(plan, this.count) : plan;
  }
}
