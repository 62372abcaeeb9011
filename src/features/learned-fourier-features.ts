import { FeatureMap } from "../core/feature-map.js";
import { choice, type Given, integer, invalidOption, option, optional, seed } from "../core/options.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { release, requireMemory, scratch, scratchMark, scratchOf } from "../wasm/memory.js";
import { core, fourier } from "../wasm/modules.js";
import {
  blockBytes,
  blockDictionary,
  blockOptions,
  blockSize,
  type Dictionary,
  maskedBytes,
  maskedDictionary,
  maskOptions,
} from "./cheap-dictionaries.js";
import { HYBRID } from "./citations.js";
import { gramOf, largest, timesTransposed, transposed } from "./dense-algebra.js";
import { FeatureSelection, selectionOptions } from "./feature-selection.js";
import { FourierFeatures } from "./fourier-features.js";
import { upTo } from "./gathered-projection.js";
import { components, gamma, warmup } from "./options.js";
import { KernelMap, type Plan, SLACK } from "./planned-map.js";

const options = {
  components: components(64),
  gamma: gamma("auto"),
  candidates: optional(integer(1, 1, 1 << 20, "How many features to choose from. By default 2.5 times `components`.")),
  dictionary: choice(["masked", "block"], "The kind of candidate. Blocks are kept or dropped whole."),
  teacher: option<FeatureMap | undefined>(
    undefined,
    "a feature map",
    (value) => value instanceof FeatureMap,
    "The map to imitate, with at most `candidates` outputs; a copy is used. By default, plain Fourier features.",
  ),
  ...maskOptions,
  ...blockOptions,
  ...selectionOptions,
  warmup: warmup(500),
  seed: seed(),
};

/**
 * The masked or block Fourier features that best imitate a costlier map on a sample. A stage of fitting costs the rows
 * times the square of `candidates`, plus its cube. Afterwards it costs as much as the features that it kept, and saves
 * only their numbers. The choice is seldom better than a random one: try `MaskedFourierFeatures` first.
 *
 * Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization".
 *
 * @example
 * ```js
 * import { LearnedFourierFeatures } from "freshet-ml";
 * const map = new LearnedFourierFeatures({ components: 8 }).fit([[0, 0, 1], [1, 1, 0], [0, 1, 2], [1, 0, 1]]);
 * map.transform([1, 1, 1]);
 * ```
 */
export class LearnedFourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "LearnedFourierFeatures",
    task: "transformer",
    summary: "The cheap Fourier features that best imitate a costlier map on a sample.",
    citation: HYBRID,
    options,
  };

  /** `kept` holds the numbers of the features, or of the blocks. */
  readonly state = { gamma: 0, kept: new Int32Array(0) as Int32Array, amplitude: 0 };
  private readonly candidates = this.options.candidates ?? Math.ceil(2.5 * this.options.components);

  constructor(given?: Given<typeof options>) {
    super(given);
    if (this.candidates < this.options.components)
      throw invalidOption(this.name, "candidates", 'must be at least "components"');
  }

  protected override bytesFor(width: number): number {
    const { dictionary, density } = this.options;
    return dictionary === "block" ? blockBytes(width, this.candidates) : maskedBytes(density, width, this.candidates);
  }

  private dictionaryOf(numbers: ArrayLike<number>): Dictionary {
    const make = this.options.dictionary === "block" ? blockDictionary : maskedDictionary;
    return make(this.options, this.gamma, this.width, numbers);
  }

  /** `count` cosines of each row, as a matrix. */
  private cosines(sample: Sample, numbers: ArrayLike<number>, count: number, amplitude: number): number {
    const dictionary = this.dictionaryOf(numbers);
    const out = scratch(sample.count * count + SLACK);
    const mark = scratchMark();
    for (let i = 0; i < sample.count; i++, release(mark))
      fourier.cosineOfTurns(out + 8 * i * count, dictionary.project(sample.rows[i]), count, amplitude, 0);
    return out;
  }

  /** The teacher's outputs, padded with zeros to `count` for each row. */
  private lessons(sample: Sample, count: number): number {
    const { gamma } = this;
    const teacher =
      this.options.teacher?.clone() ??
      new FourierFeatures({ components: count, paired: false, gamma, seed: this.options.seed });
    if (!teacher.isReady) teacher.fit(sample.rows);
    const outputs = teacher.transformMany(sample.rows);
    if (outputs[0].length > count)
      throw invalidOption(this.name, "candidates", `must be at least the teacher's ${outputs[0].length} outputs`);
    const padded = new Float64Array(sample.count * count);
    for (const [i, output] of outputs.entries()) padded.set(output, i * count);
    return scratchOf(padded);
  }

  protected override fitRest(sample: Sample): void {
    const { components, dictionary } = this.options;
    const N = sample.count;
    const group = dictionary === "block" ? blockSize(sample.width) : 1;
    const groups = Math.ceil(this.candidates / group);
    const K = groups * group;
    requireMemory(8 * K * (8 * N + 14 * K), `Fitting ${K} candidates on ${N} rows`, "Use fewer of either.");
    const teacher = this.lessons(sample, K);
    const features = this.cosines(sample, upTo(groups), K, Math.sqrt(2 / components));
    const usage = new FeatureSelection(this.options, teacher, features, N, K, group, components / K).run();
    this.state.kept = largest(scratchOf(usage), groups, Math.ceil(components / group));
    // Kept features are correlated, so the paper's fixed scale overshoots. This one fits the teacher's kernel best.
    const kept = transposed(this.cosines(sample, this.state.kept, components, 1), N, components);
    const cross = timesTransposed(kept, transposed(teacher, N, K), components, K, N);
    const own = gramOf(kept, components, N);
    const squares = core.dot(own, own, components * components);
    this.state.amplitude = Math.sqrt(core.dot(cross, cross, components * K) / (squares || 1));
  }

  protected makePlan(): Plan {
    const { kept, amplitude } = this.state;
    const dictionary = this.dictionaryOf(kept);
    const { components } = this.options;
    return { write: (out, row) => fourier.cosineOfTurns(out, dictionary.project(row), components, amplitude, 0) };
  }
}
