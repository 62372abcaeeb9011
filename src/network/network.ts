import { Part } from "../core/part.js";
import { scratch } from "../wasm/memory.js";
import { core, network } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/**
 * "softmax" is the cross-entropy of a class index. The others are for one output z: "logistic" is the cross-entropy of
 * a target of -1 or +1, "squared" is (z - target)^2 / 2, and "tanh" is (tanh z - target)^2 / 2.
 */
const LOSSES = ["softmax", "logistic", "squared", "tanh"] as const;
export type Loss = (typeof LOSSES)[number];

/** Dense rows with their targets, as pointers to float64 values. */
export interface Examples {
  /** Row-major, `rows` by the network's inputs. */
  readonly inputs: number;
  readonly targets: number;
  /** Absent or 0 if all are 1. */
  readonly weights?: number;
  readonly rows: number;
}

/** What may differ from one pass to the next. */
export interface Pass {
  /** A pointer to `size` values to use instead of the network's own, so that one network can serve many vectors. */
  readonly parameters?: number;
  /** The chance that a hidden unit is dropped. It needs `random`. */
  readonly dropout?: number;
  /** A pointer to a generator. */
  readonly random?: number;
}

/** The number of parameters of a network with these layer sizes, inputs first. */
export function parameterCount(sizes: readonly number[]): number {
  return sizes.reduce((total, size, l) => (l === 0 ? 0 : total + (sizes[l - 1] + 1) * size), 0);
}

/**
 * A small dense network with ReLU hidden layers and linear outputs. All its weights lie in one flat vector: for each
 * layer, a row of weights for each input and then a row of biases. Use it within a `call`; its passes take scratch.
 */
export class Network extends Part {
  /** `sizes` has the inputs first and the outputs last. It is empty until `initialize`. */
  readonly state = { sizes: [] as number[], parameters: new Vector() };

  /** The number of parameters. */
  get size(): number {
    return parameterCount(this.state.sizes);
  }

  get outputs(): number {
    return this.state.sizes.at(-1) ?? 0;
  }

  /** Draws weights as in He, Zhang, Ren and Sun, "Delving Deep into Rectifiers". `random` points to a generator. */
  initialize(sizes: readonly number[], random: number): void {
    const { state } = this;
    state.sizes = [...sizes];
    state.parameters.resize(parameterCount(sizes));
    state.parameters.fill(0);
    for (let l = 1, layer = state.parameters.ptr; l < sizes.length; l++) {
      const gain = l < sizes.length - 1 ? 2 : 1;
      core.fillNormal(random, layer, sizes[l - 1] * sizes[l], Math.sqrt(gain / Math.max(sizes[l - 1], 1)));
      layer += 8 * (sizes[l - 1] + 1) * sizes[l];
    }
  }

  /** Pointers to the inputs and then to the outputs of each layer. */
  private activations(inputs: number, rows: number, pass: Pass): number[] {
    const { sizes, parameters } = this.state;
    const all = [inputs];
    const work = scratch(2 * Math.max(...sizes));
    for (let l = 1, layer = pass.parameters ?? parameters.ptr; l < sizes.length; l++) {
      all.push(scratch(rows * sizes[l]));
      network.layerForward(all[l], all[l - 1], layer, rows, sizes[l - 1], sizes[l], work);
      if (l < sizes.length - 1) network.activate(all[l], rows * sizes[l], pass.dropout ?? 0, pass.random ?? 0);
      layer += 8 * (sizes[l - 1] + 1) * sizes[l];
    }
    return all;
  }

  /** A pointer to scratch that holds the raw outputs, `rows` by `outputs`. */
  forward(inputs: number, rows: number, pass: Pass = {}): number {
    return this.activations(inputs, rows, pass)[this.state.sizes.length - 1];
  }

  /** The mean over the rows of weight times loss. */
  loss({ inputs, targets, weights = 0, rows }: Examples, loss: Loss, pass: Pass = {}): number {
    const outputs = this.forward(inputs, rows, pass);
    return network.outputErrors(outputs, targets, weights, rows, this.outputs, LOSSES.indexOf(loss));
  }

  /** Returns what `loss` does, and writes its gradient to the `size` values at `out`. */
  gradient(out: number, { inputs, targets, weights = 0, rows }: Examples, loss: Loss, pass: Pass = {}): number {
    const { sizes, parameters } = this.state;
    const all = this.activations(inputs, rows, pass);
    const start = pass.parameters ?? parameters.ptr;
    const gain = 1 / (1 - (pass.dropout ?? 0));
    const work = scratch(2 * rows);
    let errors = all[sizes.length - 1];
    const value = network.outputErrors(errors, targets, weights, rows, this.outputs, LOSSES.indexOf(loss));
    for (let l = sizes.length - 1, offset = 8 * this.size; l > 0; l--) {
      const [from, to] = [sizes[l - 1], sizes[l]];
      const earlier = l > 1 ? scratch(rows * from) : 0;
      offset -= 8 * (from + 1) * to;
      network.layerBackward(out + offset, earlier, errors, all[l - 1], start + offset, rows, from, to, gain, work);
      errors = earlier;
    }
    return value;
  }
}
