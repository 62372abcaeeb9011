import type { Random } from "../core/random.js";
import { copy, read, readInt, release, scratch, scratchBytes, scratchMark, write, zeros } from "../wasm/memory.js";
import { core, network as kernels } from "../wasm/modules.js";
import type { Examples, Loss, Network } from "./network.js";

export interface Training {
  readonly loss: Loss;
  readonly learningRate: number;
  readonly batchSize: number;
  readonly epochs: number;
  /** How many epochs may pass without a better validation loss. */
  readonly patience: number;
  readonly dropout: number;
}

/** A pass over more rows than this at once would leave the cache. */
const SLICE = 256;

/** The mean weighted loss of any number of rows. */
export function meanLoss(network: Network, { inputs, targets, weights = 0, rows }: Examples, loss: Loss): number {
  const [width] = network.state.sizes;
  let total = 0;
  for (let start = 0, mark = scratchMark(); start < rows; start += SLICE, release(mark)) {
    const slice = {
      inputs: inputs + 8 * start * width,
      targets: targets + 8 * start,
      weights: weights && weights + 8 * start,
      rows: Math.min(SLICE, rows - start),
    };
    total += slice.rows * network.loss(slice, loss);
  }
  return total / rows;
}

/** Trains by Adam on shuffled batches. With validation rows it stops early, and keeps the epoch that was best on them. */
export function train(network: Network, examples: Examples, validation: Examples, how: Training, random: Random): void {
  const { size } = network;
  const [width] = network.state.sizes;
  const batchSize = Math.min(how.batchSize, examples.rows);
  const [parameters, gradient, means, squares] = [0, 1, 2, 3].map(() => zeros(size + 1));
  const order = scratchBytes(4 * examples.rows);
  const batch = {
    inputs: scratch(batchSize * width),
    targets: scratch(batchSize),
    weights: scratch(batchSize),
    rows: 0,
  };
  const pass = { parameters, dropout: how.dropout, random: random.ptr };
  const own = network.state.parameters.ptr;
  const best = scratch(size);
  const mark = scratchMark();
  copy(parameters, own, size);
  copy(best, own, size);
  let [lowest, stale, meanDecay, squareDecay] = [Infinity, 0, 1, 1];
  for (let epoch = 0; epoch < how.epochs && stale < how.patience; epoch++) {
    core.permutation(random.ptr, order, examples.rows);
    for (let start = 0; start < examples.rows; start += batchSize, release(mark)) {
      batch.rows = Math.min(batchSize, examples.rows - start);
      for (let r = 0; r < batch.rows; r++) {
        const i = readInt(order, start + r);
        copy(batch.inputs + 8 * r * width, examples.inputs + 8 * i * width, width);
        write(batch.targets, r, read(examples.targets, i));
        write(batch.weights, r, examples.weights ? read(examples.weights, i) : 1);
      }
      network.gradient(gradient, batch, how.loss, pass);
      meanDecay *= 0.9;
      squareDecay *= 0.999;
      const rate = (how.learningRate * Math.sqrt(1 - squareDecay)) / (1 - meanDecay);
      kernels.adamStep(parameters, gradient, means, squares, size, rate);
    }
    copy(own, parameters, size);
    const loss = validation.rows > 0 ? meanLoss(network, validation, how.loss) : -epoch;
    stale = loss < lowest ? 0 : stale + 1;
    if (stale > 0) continue;
    lowest = loss;
    copy(best, parameters, size);
  }
  copy(own, best, size);
}
