import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { choice, integer, positive, seed } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { call } from "../wasm/memory.js";
import { ClassCounts } from "./class-counts.js";
import { ElmOutput } from "./elm-output.js";
import { RowBuffer } from "./row-buffer.js";
import { SigmoidLayer } from "./sigmoid-layer.js";

const options = {
  components: integer(100, 1, 10_000, "The number of hidden units."),
  regularization: positive(1, "The ridge penalty. The paper has none; 1e-6 comes close."),
  weighting: choice(
    ["ratio", "none", "totalErrorRate"],
    'A rare row weighs the class ratio so far; or 1 ("none": OS-ELM); or each class weighs alike in all (OTER).',
  ),
  chunkSize: integer(1, 1, 1_000_000, "The number of rows that are counted first and then learnt together."),
  warmup: integer(
    0,
    0,
    10_000_000,
    "The size of the first chunk, if larger. With all the rows it is the batch method.",
  ),
  validationSize: integer(0, 0, 1_000_000, 'How many of the first rows are set aside, to tune the "ratio" weights on.'),
  seed: seed(),
};

/** Table 2: what tuning multiplies or divides the rare class's weight by. */
const FACTORS = [1.2, 1.5, 1.8, 2];

/**
 * A fixed random sigmoid layer, then recursive least squares in which rows of the rare class weigh more. A row costs
 * the square of `components`. Scale the columns first.
 *
 * Mirza, Lin and Toh, "Weighted Online Sequential Extreme Learning Machine for Class Imbalance Learning".
 *
 * @example
 * ```js
 * import { evaluate, hyperplaneStream, WeightedOnlineSequentialElmClassifier } from "freshet-ml";
 * const model = new WeightedOnlineSequentialElmClassifier();
 * const { metrics } = await evaluate(model, hyperplaneStream({ rows: 3000, positiveShare: 0.05 }));
 * metrics.gMean; // about 0.9
 * ```
 */
export class WeightedOnlineSequentialElmClassifier<const L extends Label = Label> extends BinaryClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "WeightedOnlineSequentialElmClassifier",
    task: "binary",
    summary: "A random sigmoid layer and recursive least squares, weighted for a rare class.",
    citation: 'Mirza, Lin and Toh, "Weighted Online Sequential Extreme Learning Machine for Class Imbalance Learning"',
    options,
  };

  /** `chunk` and `validation` hold hidden outputs, and `weights` those of the rows in `chunk`. */
  readonly state = {
    output: new ElmOutput(this.options.regularization),
    counts: new ClassCounts(),
    chunk: new RowBuffer(),
    weights: [] as number[],
    validation: new RowBuffer(),
    started: false,
  };
  override readonly weighted = true;
  protected override readonly intake = "sparse";
  private readonly layer = new SigmoidLayer(this.options.components, this.options.seed);

  protected override bytesFor(width: number): number {
    const { components, chunkSize, warmup, validationSize } = this.options;
    const held = components * (Math.max(chunkSize, warmup) + validationSize);
    return this.layer.bytesFor(width) + this.state.output.bytesFor(components) + 8 * held;
  }

  protected override resize(): void {
    this.state.output.resize(this.options.components);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { state } = this;
    const { components, chunkSize, warmup, validationSize } = this.options;
    const hidden = this.layer.apply(row, this.width);
    if (state.validation.count < validationSize) {
      state.validation.push(hidden, components, target);
    } else if (state.started && chunkSize === 1 && validationSize === 0) {
      this.count(target, weight);
      state.output.learn(hidden, target, weight * this.classWeight(target), state.output.work());
    } else {
      state.chunk.push(hidden, components, target);
      if (state.weights.push(weight) >= Math.max(chunkSize, state.started ? 0 : warmup)) this.learnChunk();
    }
  }

  private count(target: number, weight: number): void {
    const { counts, output, started } = this.state;
    counts.add(target, weight);
    // Eq. 11: each arrival lowers all older weights, so that they follow 1 / count on average.
    if (started && this.options.weighting === "totalErrorRate") output.discount(1 - weight / (2 * counts.of(target)));
  }

  private classWeight(target: number): number {
    const { counts } = this.state;
    const { weighting } = this.options;
    if (weighting === "none") return 1;
    return (weighting === "ratio" ? counts.of(-counts.rare) : 1) / counts.of(target);
  }

  /** Algorithm 1. The first chunk goes through the same recursion, from the ridge penalty, in place of an inverse. */
  private learnChunk(): void {
    const { state } = this;
    const { chunk, weights, counts, output } = state;
    const work = output.work();
    const learn = (indices: Iterable<number>, factor: number): void => {
      for (const i of indices)
        output.learn(chunk.row(i), chunk.target(i), factor * weights[i] * this.classWeight(chunk.target(i)), work);
    };
    const oneByOne = state.started && this.options.weighting === "totalErrorRate";
    for (const [i, weight] of weights.entries()) {
      this.count(chunk.target(i), weight);
      if (oneByOne) learn([i], 1);
    }
    if (!oneByOne) {
      const rare = chunk.indicesOf(counts.rare);
      learn(chunk.indicesOf(-counts.rare), 1);
      if (rare.length > 0) this.tuned((factor) => learn(rare, factor));
    }
    chunk.drop();
    state.weights = [];
    state.started = true;
  }

  /** Runs `learn` with the factor that gives the best G-mean on the validation rows; on a tie, the nearest to 1. */
  private tuned(learn: (factor: number) => void): void {
    const { output, validation, counts } = this.state;
    const undo = validation.count > 0 && this.options.weighting === "ratio" ? output.checkpoint() : undefined;
    learn(1);
    if (!undo) return;
    const recalls = (): number[] => [counts.rare, -counts.rare].map((sign) => output.recall(validation, sign));
    const [rare, common] = recalls();
    // A class that the validation rows lack has a recall of NaN, and then nothing is tuned.
    if (!(Math.abs(rare - common) > 0.01)) return;
    let best = rare * common;
    let keep = output.checkpoint();
    for (const factor of FACTORS) {
      undo();
      learn(rare > common ? 1 / factor : factor);
      const [first, second] = recalls();
      if (first * second <= best) continue;
      best = first * second;
      keep = output.checkpoint();
    }
    keep();
  }

  /** Learns the rows that are waiting for their chunk to fill. */
  override flush(): void {
    if (this.state.chunk.count > 0) call(() => this.learnChunk());
  }

  protected margin(row: Row): number {
    return this.state.output.score(this.layer.apply(row, this.width));
  }
}
