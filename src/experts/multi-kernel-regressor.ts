import { choice, fraction, integer, type Option, type Resolved } from "../core/options.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import { call, copy, heap } from "../wasm/memory.js";
import { experts } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";
import { normalize } from "./choices.js";
import { dictionaryOptions, KernelDictionary } from "./kernel-dictionary.js";

export const multiKernelOptions = {
  ...dictionaryOptions,
  learningRate: fraction(0.1, "(0, 1]", "The step of the kernels and of the trust in them, for targets within [0, 1]."),
  schedule: choice(["inverseSqrt", "constant"], "Whether the step and the exploration fall with the root of the rows."),
  regularization: fraction(0.001, "[0, 1]", "The penalty on the squared norm of each kernel's weights."),
};

/** The options of the methods that use a few kernels for each row. */
export const subsetOptions = {
  ...multiKernelOptions,
  budget: integer(10, 1, 1024, "The number of kernels that a node of the graph chooses for a row."),
  exploration: fraction(0.1, "(0, 1]", "The share of the draws that ignore what was learnt."),
};

export function probabilityFloor(value: number): Option<number> {
  return fraction(value, "[0, 1]", "The least probability of being chosen by which a kernel's step is divided.");
}

/** A blend of one linear model for each kernel. A subclass may narrow each row to a subset of the kernels. */
export abstract class MultiKernelRegressor<S extends typeof multiKernelOptions> extends Regressor<S> {
  private readonly settings = this.options as Resolved<typeof multiKernelOptions>;
  protected readonly dictionary: KernelDictionary = new KernelDictionary(this.name, this.settings);
  protected override readonly tooWideRemedy = "Use fewer columns, kernels or components.";
  /** The part of `state` that all subclasses have. `count` kernels are chosen for the next row, or all if it is 0. */
  protected readonly kernels = {
    weights: new Vector(this.dictionary.size * this.dictionary.components),
    trust: new Vector(this.dictionary.size),
    chosen: new Store(4 * this.dictionary.size),
    inclusion: new Vector(this.dictionary.size),
  };
  abstract override readonly state: { count: number };
  /** What the dictionary last gave for the chosen kernels, and its `serial` then, or -1 once the weights have moved. */
  private readonly outputs = new Vector(2 * this.dictionary.size);
  private evaluated = -1;
  private blend = 0;

  /** Learns which kernels to choose, and chooses those of the given row, counting from 1. */
  protected choose?(round: number): void;

  /** Takes note of the squared error of the blend, times the learning rate. */
  protected reward?(loss: number): void;

  /** The share of the trust that each kernel has: the Gaussians, then the Laplacians. */
  kernelWeights(): Float64Array {
    return call(() => normalize(new Float64Array(this.dictionary.size), this.kernels.trust));
  }

  /** The factor on the learning rate and the exploration in a round. */
  protected decay(round: number): number {
    return this.settings.schedule === "constant" ? 1 : 1 / Math.sqrt(round);
  }

  /** Sets the kernels of the next row. `probabilities` has one for every kernel. */
  protected select(subset: readonly number[], probabilities: Float64Array, floor: number): void {
    const chosen = this.kernels.chosen.ptr >> 2;
    const inclusion = this.kernels.inclusion.ptr >> 3;
    for (let k = 0; k < subset.length; k++) {
      heap.i32[chosen + k] = subset[k];
      heap.f64[inclusion + k] = Math.max(probabilities[subset[k]], floor, 1e-100);
    }
    this.state.count = subset.length;
  }

  protected override bytesFor(width: number): number {
    return this.dictionary.bytesFor(width);
  }

  protected override resize(): void {
    this.choose?.(1);
  }

  private get subset(): number {
    return this.state.count ? this.kernels.chosen.ptr : 0;
  }

  override restored(): void {
    this.evaluated = -1;
  }

  /** Fills `outputs` and `blend` for a row, unless predicting it has, and returns its features. */
  private evaluate(row: Row, count: number): number {
    const { dictionary, kernels, subset } = this;
    const features = dictionary.features(row, subset, count);
    if (this.evaluated === dictionary.serial) return features;
    copy(this.outputs.ptr, dictionary.evaluate(kernels.weights.ptr, features, subset, count), 2 * count);
    this.blend = experts.blendOutputs(this.outputs.ptr, kernels.trust.ptr, subset, count);
    this.evaluated = dictionary.serial;
    return features;
  }

  protected mean(row: Row): number {
    this.evaluate(row, this.state.count || this.dictionary.size);
    return this.blend;
  }

  protected override update(row: Row, target: number): void {
    const { dictionary, kernels, subset } = this;
    const count = this.state.count || dictionary.size;
    const rate = this.settings.learningRate * this.decay(this.rows + 1);
    const features = this.evaluate(row, count);
    const outputs = this.outputs.ptr;
    this.evaluated = -1;
    this.reward?.(rate * (this.blend - target) * (this.blend - target));
    experts.learnKernels(
      kernels.weights.ptr,
      kernels.trust.ptr,
      features,
      dictionary.components / 2,
      subset,
      count,
      subset && kernels.inclusion.ptr,
      outputs,
      outputs + 8 * count,
      target,
      rate,
      this.settings.regularization,
    );
    this.choose?.(this.rows + 2);
  }
}
