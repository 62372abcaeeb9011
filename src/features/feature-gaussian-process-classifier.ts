import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { integer, number, seed } from "../core/options.js";
import { PartList } from "../core/part.js";
import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, scratch, write, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { THESIS } from "./citations.js";
import { checkPairs, FeaturePosterior, posteriorBytes, posteriorOptions } from "./feature-posterior.js";

const options = {
  concentration: number(
    0.01,
    "a number from 1e-12 to 1000",
    (n) => n >= 1e-12 && n <= 1000,
    "The Dirichlet count that every class has at every row. Smaller trusts labels more.",
  ),
  draws: integer(100, 1, 100_000, "The samples over which the probabilities are averaged."),
  ...posteriorOptions,
  seed: seed(),
};

/**
 * A Gaussian process classifier on real or complex features. Labels become log-normal targets with known noise, so each
 * class is an exact regression. A row costs the square of the width for each class.
 *
 * Milios, Camoriano, Michiardi, Rosasco and Filippone, "Dirichlet-based Gaussian Processes for Large-scale Calibrated
 * Classification"; Wacker, "Random Features for Dot Product Kernels and Beyond", appendix B.3.4.
 *
 * @example
 * ```js
 * import { FeatureGaussianProcessClassifier, OrthogonalFourierFeatures, pipeline } from "freshet-ml";
 * const model = pipeline(new OrthogonalFourierFeatures(), new FeatureGaussianProcessClassifier());
 * model.learnMany([[0, 0], [1, 1], [0, 1], [1, 0]], ["even", "even", "odd", "odd"]);
 * model.predictProba([0.1, 0.9]);
 * ```
 */
export class FeatureGaussianProcessClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "FeatureGaussianProcessClassifier",
    task: "multiclass",
    summary: "A Gaussian process classifier on real or complex features, a row at a time.",
    citation: THESIS,
    options,
  };

  /** `unseen` stands for a class that no row has had, from which one that comes late starts exactly. */
  readonly state = {
    classes: new PartList(() => new FeaturePosterior(this.options)),
    unseen: new FeaturePosterior(this.options),
  };
  override readonly probabilistic = true;
  override readonly weighted = true;
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = "Use a feature map with fewer components.";

  override admit(row: Row): void {
    super.admit(row);
    checkPairs(this.name, this.options.complex, row);
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return (classes + 1) * posteriorBytes(width);
  }

  protected override resize(width: number): void {
    for (const posterior of [this.state.unseen, ...this.state.classes.items]) posterior.resize(width);
  }

  protected override resizeClasses(count: number): void {
    const { classes, unseen } = this.state;
    while (classes.items.length < count) classes.add().copyFrom(unseen);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { classes, unseen } = this.state;
    const teach = (posterior: FeaturePosterior, count: number): void => {
      const noise = core.log(1 + 1 / count);
      posterior.learn(row, core.log(count) - noise / 2, noise / weight);
    };
    const { concentration } = this.options;
    for (const [index, posterior] of classes.items.entries())
      teach(posterior, concentration + Number(index === target));
    if (!this.options.classes) teach(unseen, concentration);
  }

  /** The log of the mean softmax. The draws are the same for every row, and come in opposite pairs. */
  protected margins(row: Row, out: number): void {
    const { draws, seed } = this.options;
    const beliefs = this.state.classes.items.map((each) => [each.mean(row), Math.sqrt(each.variance(row))]);
    const count = beliefs.length;
    const random = scratchRandom(seed, 0);
    const [normals, sample, total] = [scratch(count), scratch(count), zeros(count)];
    for (let draw = 0; draw < draws; draw++) {
      if (draw % 2 === 0) core.fillNormal(random, normals, count, 1);
      for (let c = 0; c < count; c++)
        write(sample, c, beliefs[c][0] + (draw % 2 ? -1 : 1) * beliefs[c][1] * read(normals, c));
      core.softmax(sample, count);
      core.addScaled(total, 1 / draws, sample, count);
    }
    for (let c = 0; c < count; c++) write(out, c, core.log(Math.max(read(total, c), 1e-300)));
  }
}
