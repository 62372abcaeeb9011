import { BinaryClassifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, fraction, integer, list, optional, positive, seed } from "../core/options.js";
import { PartList } from "../core/part.js";
import { Random, scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { type Examples, Network, parameterCount } from "../network/network.js";
import { train } from "../network/train.js";
import { copy, read, release, scratch, scratchMark, scratchOf, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { chosen, heldOut } from "./sampling.js";

const options = {
  ratios: list(
    [1, 2, 5, 10],
    positive(1, ""),
    "A member for each of these common rows per rare one, and one on all rows.",
  ),
  hidden: list([128, 64, 32], integer(1, 1, 10_000, ""), "The sizes of the hidden layers."),
  loss: choice(
    ["squared", "crossEntropy", "calibrated"],
    'The squared error of tanh; cross-entropy; or cross-entropy with a temperature fitted on the validation rows ("calibrated").',
  ),
  commonWeight: positive(1, "The weight of a common row's loss. The ratios are corrected for it."),
  dropout: fraction(0.1, "[0, 1)", "The chance that a hidden unit is dropped, in training and in `draws`."),
  draws: integer(
    20,
    0,
    1000,
    "Members whose output varies over this many passes with dropout count less. 0 averages them.",
  ),
  temperature: positive(1, "The variance at which a member's weight has fallen by a factor of e."),
  learningRate: fraction(0.001, "(0, 1]", "The step size of Adam."),
  epochs: integer(100, 1, 100_000, "The most passes over a member's rows."),
  patience: integer(10, 1, 100_000, "How many epochs may pass without a better validation loss."),
  batchSize: optional(integer(64, 1, 10_000, "The rows in a step. By default 64, or 256 from 3,000 rows up.")),
  validationShare: fraction(0.15, "[0, 1)", "The share of each class that is held out, to stop training by."),
  seed: seed(),
};

/**
 * Small neural networks, trained at several class ratios. Each output is corrected for its ratio to a log likelihood
 * ratio, which does not depend on how rare the class is, and these are averaged. A prediction costs `draws` + 1 passes
 * through each network. Scale the columns first.
 *
 * Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks".
 *
 * @example
 * ```js
 * import { LikelihoodRatioEnsemble, seaStream } from "freshet-ml";
 * const rows = [...seaStream({ rows: 600, positiveShare: 0.1 })];
 * const model = new LikelihoodRatioEnsemble({ hidden: [16], learningRate: 0.02 });
 * model.fit(rows.map(([x]) => x), rows.map(([, y]) => y));
 * model.logLikelihoodRatio([1, 1, 5]); // above 0
 * ```
 */
export class LikelihoodRatioEnsemble<const L extends Label = Label> extends BinaryClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "LikelihoodRatioEnsemble",
    task: "batch-binary",
    summary: "Neural networks trained at several class ratios, and fused as log likelihood ratios.",
    citation: 'Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks"',
    options,
  };

  /** Member k's log likelihood ratio for the `rare` sign is offsets[k] + gains[k] times its output. */
  readonly state = {
    networks: new PartList(() => new Network()),
    offsets: [] as number[],
    gains: [] as number[],
    rare: 1,
    /** The log of the common rows per rare one, in training. */
    logRatio: 0,
  };
  override readonly probabilistic = true;

  protected override bytesFor(width: number): number {
    return 8 * (this.options.ratios.length + 6) * parameterCount([width, ...this.options.hidden, 1]);
  }

  /** Algorithm 1. Where a ratio asks for more common rows than there are, it takes all and uses their real ratio. */
  protected override fitSample(sample: Sample): void {
    const { state, options } = this;
    const [plus, minus] = [1, -1].map((sign) =>
      [...sample.rows.keys()].filter((i) => read(sample.targets, i) === sign),
    );
    state.rare = plus.length <= minus.length ? 1 : -1;
    const [allRare, allCommon] = state.rare > 0 ? [plus, minus] : [minus, plus];
    state.logRatio = core.log(allCommon.length / (allRare.length || 0.5));
    if (allRare.length === 0) return;
    const random = new Random(options.seed);
    const [rare, heldRare] = heldOut(allRare, options.validationShare, random);
    const [common, heldCommon] = heldOut(allCommon, allRare.length > 1 ? options.validationShare : 0, random);
    const examples = (rareRows: number[], commonRows: number[], weight: number): Examples => {
      const indices = [...rareRows, ...commonRows];
      const inputs = scratch(indices.length * sample.width);
      for (const [r, i] of indices.entries()) copy(inputs + 8 * r * sample.width, sample.rows[i].values, sample.width);
      const column = (ofRare: number, ofCommon: number): number =>
        scratchOf(indices.map((_, r) => (r < rareRows.length ? ofRare : ofCommon)));
      return { inputs, targets: column(1, -1), weights: column(1, weight), rows: indices.length };
    };
    const mark = scratchMark();
    for (const wanted of [...options.ratios, Infinity]) {
      const drawn = chosen(common, Math.ceil(wanted * rare.length), random);
      const ratio = (options.commonWeight * drawn.length) / rare.length;
      const training = examples(rare, drawn, options.commonWeight);
      const validation = examples(heldRare, heldCommon, (ratio * heldRare.length) / heldCommon.length);
      const network = state.networks.add();
      const loss = options.loss === "squared" ? "tanh" : "logistic";
      const batchSize = options.batchSize ?? (training.rows < 3000 ? 64 : 256);
      network.initialize([sample.width, ...options.hidden, 1], random.ptr);
      train(network, training, validation, { ...options, loss, batchSize }, random);
      state.offsets.push(core.log(ratio));
      // The odds (1 + tanh z) / (1 - tanh z) are exp(2 z).
      state.gains.push(
        { squared: () => 2, crossEntropy: () => 1, calibrated: () => bestGain(network, validation) }[options.loss](),
      );
      release(mark);
    }
  }

  /** Eq. 32 to 34. The dropout masks come from the seed, so the same row always gets the same answer. */
  private fused(row: Row): number {
    const { networks, offsets, gains } = this.state;
    const { dropout, temperature, seed } = this.options;
    const count = offsets.length;
    if (count === 0) return 0;
    const passes = dropout > 0 && count > 1 ? this.options.draws : 0;
    const [ratios, weights, repeated] = [scratch(count), scratch(count), scratch(passes * row.count)];
    for (let pass = 0; pass < passes; pass++) copy(repeated + 8 * pass * row.count, row.values, row.count);
    for (const [k, network] of networks.items.entries()) {
      write(ratios, k, offsets[k] + gains[k] * read(network.forward(row.values, 1), 0));
      let variance = 0;
      if (passes > 0) {
        const outputs = network.forward(repeated, passes, { dropout, random: scratchRandom(seed, k + 1) });
        const mean = core.sum(outputs, passes) / passes;
        for (let i = 0; i < passes; i++) variance += ((read(outputs, i) - mean) * (read(outputs, i) - mean)) / passes;
      }
      write(weights, k, Math.max((-gains[k] * gains[k] * variance) / temperature, -1e300));
    }
    core.softmax(weights, count);
    return core.dot(weights, ratios, count);
  }

  protected margin(row: Row): number {
    return this.state.rare * (this.fused(row) - this.state.logRatio);
  }

  /** The log of how much likelier the row is in the positive class than in the other. `score` adds the training odds. */
  logLikelihoodRatio(x: Input): number {
    const score = this.score(x);
    return this.state.offsets.length > 0 ? score + this.labels.orientation * this.state.rare * this.state.logRatio : 0;
  }
}

/** The factor on a network's logits, from 1/10 to 10, with the least cross-entropy on the validation rows. */
function bestGain(network: Network, { inputs, targets, weights = 0, rows }: Examples): number {
  if (rows === 0) return 1;
  const mark = scratchMark();
  const margins = Array.from({ length: rows }, (_, r) => {
    release(mark);
    return read(targets, r) * read(network.forward(inputs + 8 * r * network.state.sizes[0], 1), 0);
  });
  let [low, high] = [0.1, 10];
  for (let step = 0; step < 30; step++) {
    const gain = Math.sqrt(low * high);
    const descent = margins.reduce((sum, m, r) => sum + read(weights, r) * m * core.sigmoid(-gain * m), 0);
    if (descent > 0) low = gain;
    else high = gain;
  }
  return low;
}
