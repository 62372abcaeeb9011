import { type Block, blockLength, isList } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { type Given, integer, positive, resolveOptions } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { forEachRow } from "../core/row.js";
import { DataError, describe, UsageError } from "../errors.js";
import { call, copy, read, readInt, release, scratch, scratchMark, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { limitStep } from "./blocks.js";
import { type Predictor, targetOf } from "./predictors.js";
import { FederatedServer } from "./server.js";

const pretrainOptions = {
  model: integer(0, 0, 65535, "Which of the server's models to train."),
  epochs: integer(10, 1, 1_000_000, "The passes over the rows."),
  batchSize: integer(32, 1, 1_000_000, "The rows of one step."),
  learningRate: positive(0.1, "The size of a step."),
};

/** A server of whole models, which can be trained on the server's own rows before the clients start. */
export abstract class PretrainedServer<S extends object> extends FederatedServer<S> {
  /** The model in each block that clients update. */
  protected abstract readonly predictors: readonly Predictor[];

  protected override allocate(): void {
    super.allocate();
    call(() => {
      for (const [k, predictor] of this.predictors.entries()) {
        predictor.initialize(this.block(k), scratchRandom(this.shared.seed, -1 - k));
      }
    });
  }

  /** Trains one model by gradient descent on shuffled batches. It needs `inputWidth`. A refused block changes nothing. */
  pretrain(X: Block, y: ArrayLike<Label>, given?: Given<typeof pretrainOptions>): this {
    const { model, epochs, batchSize, learningRate } = resolveOptions("pretrain", pretrainOptions, given);
    const { inputWidth: width, seed, maxStep } = this.shared;
    const count = blockLength(X);
    this.requireBlock(model, this.predictors.length);
    if (width === undefined) throw new UsageError("INVALID_OPTION", `${this.name} needs "inputWidth" to pretrain.`);
    if (!isList(y) || y.length !== count) {
      throw new DataError("INVALID_LABEL", `${count} rows need an array of ${count} targets, not ${describe(y)}.`);
    }
    call(() => {
      const [rows, labels, order] = [scratch(count * width), scratch(count), scratch(count)];
      forEachRow(X, (row, i) => {
        if (row.record || (row.indices === 0 && row.width !== width)) {
          throw new DataError("WRONG_WIDTH", `${this.name} takes rows of ${width} numbers, as its "inputWidth" says.`);
        }
        core.foldRow(rows + 8 * i * width, width, row.values, row.indices, row.count);
        write(labels, i, targetOf(y[i], Reflect.get(this.options, "classes") as Label[] | undefined));
      });
      const predictor = this.predictors[model];
      const most = Math.min(batchSize, count);
      const [inputs, targets, step] = [scratch(most * width), scratch(most), scratch(predictor.size)];
      const random = scratchRandom(seed, -100_000 - model);
      const mark = scratchMark();
      for (let epoch = 0; epoch < epochs; epoch++) {
        core.permutation(random, order, count);
        for (let start = 0; start < count; start += most, release(mark)) {
          const size = Math.min(most, count - start);
          for (let r = 0; r < size; r++) {
            copy(inputs + 8 * r * width, rows + 8 * readInt(order, start + r) * width, width);
            write(targets, r, read(labels, readInt(order, start + r)));
          }
          predictor.gradient(step, this.block(model), { inputs, targets, rows: size }, width);
          limitStep(step, predictor.size, maxStep / learningRate);
          core.addScaled(this.block(model), -learningRate, step, predictor.size);
        }
      }
    });
    return this;
  }
}
