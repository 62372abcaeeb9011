// The models that clients and servers share: a flat vector of parameters, a prediction and a gradient.
import { type Label, labelOptions } from "../core/labels.js";
import { integer, list, type Resolved } from "../core/options.js";
import { Part } from "../core/part.js";
import { MAX_MAGNITUDE, Row } from "../core/row.js";
import { DataError, describe } from "../errors.js";
import { type dictionaryOptions, KernelDictionary } from "../experts/kernel-dictionary.js";
import { type Examples, Network, parameterCount } from "../network/network.js";
import { copy, heap, read, scratch, write } from "../wasm/memory.js";
import { core, experts } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** The loss takes a smaller probability as this. */
const LEAST_PROBABILITY = 1e-7;

export const classesOption = {
  ...labelOptions.classes,
  description: "All the labels, for classification. By default the target is a number.",
};
export const layersOption = /* @__PURE__ */ list([], /* @__PURE__ */ integer(1, 1, 65536, ""), "");

/** The index of a class, or a regression's target within the range that arithmetic can bear. */
export function targetOf(y: Label, classes: readonly Label[] | undefined): number {
  if (classes?.includes(y)) return classes.indexOf(y);
  if (!classes && Number.isFinite(y)) return Math.min(Math.max(y as number, -MAX_MAGNITUDE), MAX_MAGNITUDE);
  const expected = classes ? 'one of the server\'s "classes"' : 'a finite number, since the server has no "classes"';
  throw new DataError("INVALID_LABEL", `The target must be ${expected}, not ${describe(y)}.`);
}

/** The cross-entropy of the probabilities at `output`, or the squared error of the number there. */
export function lossOf(output: number, target: number, classes: readonly Label[] | undefined): number {
  if (classes) return -core.log(Math.max(read(output, target), LEAST_PROBABILITY));
  return Math.min((read(output, 0) - target) * (read(output, 0) - target), 1e200);
}

export interface Predictor {
  /** The number of parameters. */
  readonly size: number;
  /** The number of private weights, as logarithms, by which a client blends the parts of the model. */
  readonly parts: number;
  /** Writes the parameters to start from, over zeros. `random` points to a generator. */
  initialize(parameters: number, random: number): void;
  /** Scratch with the prediction for a dense row, or with the probability of each class. */
  output(parameters: number, row: Row, trust: number): number;
  /** Writes the mean gradient of the loss over some rows of this width. */
  gradient(out: number, parameters: number, examples: Examples, width: number): void;
}

/** A ReLU network. Without hidden layers it is linear or softmax regression. */
export class NetworkPredictor implements Predictor {
  readonly size: number;
  readonly parts = 0;
  private readonly network = new Network();

  constructor(
    width: number,
    hidden: readonly number[],
    private readonly classes: readonly Label[] | undefined,
  ) {
    this.network.state.sizes = [width, ...hidden, classes?.length ?? 1];
    this.size = parameterCount(this.network.state.sizes);
  }

  initialize(parameters: number, random: number): void {
    const { sizes } = this.network.state;
    if (sizes.length === 2) return;
    this.network.initialize(sizes, random);
    copy(parameters, this.network.state.parameters.ptr, this.size);
  }

  output(parameters: number, row: Row): number {
    const output = this.network.forward(row.values, 1, { parameters });
    if (this.classes) core.softmax(output, this.classes.length);
    return output;
  }

  gradient(out: number, parameters: number, examples: Examples): void {
    this.network.gradient(out, examples, this.classes ? "softmax" : "squared", { parameters });
    // The network halves the squared error, and the thesis does not.
    if (!this.classes) core.scale(out, 2, out, this.size);
  }
}

/** A linear model on the random features of each of several kernels. Each learns from its own error. */
export class KernelPredictor implements Predictor {
  readonly dictionary: KernelDictionary;
  readonly size: number;
  readonly parts: number;
  private readonly penalty: number;
  private readonly row = new Row();

  constructor(owner: string, settings: Resolved<typeof dictionaryOptions> & { regularization: number }) {
    this.dictionary = new KernelDictionary(owner, settings);
    this.parts = this.dictionary.size;
    this.size = this.parts * settings.components;
    this.penalty = settings.regularization;
  }

  initialize(): void {}

  private evaluate(parameters: number, row: Row): number {
    return this.dictionary.evaluate(parameters, this.dictionary.features(row));
  }

  output(parameters: number, row: Row, trust: number): number {
    const outputs = this.evaluate(parameters, row);
    write(outputs, 0, experts.blendOutputs(outputs, trust, 0, this.parts));
    return outputs;
  }

  /** Scratch with each kernel's error, and after those its loss: the squared error and the penalty. */
  errors(parameters: number, row: Row, target: number): number {
    const outputs = this.evaluate(parameters, row);
    for (let k = 0; k < this.parts; k++) {
      const error = read(outputs, k) - target;
      write(outputs, k, error);
      write(outputs, this.parts + k, error * error + this.penalty * read(outputs, this.parts + k));
    }
    return outputs;
  }

  /** Writes `rate` times the gradient of each listed kernel's loss, given what `errors` returned for the row. */
  steps(out: number, parameters: number, row: Row, errors: number, kernels: Iterable<number>, rate: number): void {
    const { dictionary } = this;
    const features = dictionary.features(row);
    let to = out;
    for (const kernel of kernels) {
      dictionary.combine(to, 2 * rate * this.penalty, parameters, 2 * rate * read(errors, kernel), features, kernel);
      to += 8 * dictionary.components;
    }
  }

  gradient(out: number, parameters: number, { inputs, targets, rows }: Examples, width: number): void {
    const one = scratch(this.size);
    heap.u8.fill(0, out, out + 8 * this.size);
    for (let r = 0; r < rows; r++) {
      const row = this.row.setDense(inputs + 8 * r * width, width);
      this.steps(
        one,
        parameters,
        row,
        this.errors(parameters, row, read(targets, r)),
        this.dictionary.gammas.keys(),
        1,
      );
      core.addScaled(out, 1 / rows, one, this.size);
    }
  }
}

/** A client's latest rows, in no order. */
export class RecentRows extends Part {
  readonly state = { inputs: new Vector(), targets: new Vector(), next: 0 };

  /** Adds a dense row, in place of the oldest if there are `most` already, and gives them all. */
  add({ values, width }: Row, target: number, most: number): Examples {
    const { state } = this;
    const rows = Math.min(state.targets.length + 1, most);
    state.inputs.resize(rows * width);
    state.targets.resize(rows);
    copy(state.inputs.ptr + 8 * state.next * width, values, width);
    state.targets.set(state.next, target);
    state.next = (state.next + 1) % most;
    return { inputs: state.inputs.ptr, targets: state.targets.ptr, rows };
  }
}
