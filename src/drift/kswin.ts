import { fraction, type Given, integer, invalidOption, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { copy, readInt, scratch, scratchBytes, write } from "../wasm/memory.js";
import { core, drift } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { DriftDetector, type Verdict } from "./detector.js";

const options = {
  significance: fraction(0.0001, "(0, 1)", "The level of each test. It must be small, since there are so many tests."),
  window: integer(600, 4, 100_000, "The number of values kept; at least twice `sampleSize`."),
  sampleSize: integer(200, 2, 2000, "How many of the latest values are compared with as many of the others."),
  interval: integer(20, 1, 1_000_000, "The number of values between two tests."),
  seed: seed(),
};

/** A distance of this share of the critical one is a warning. */
const WARNING = 0.7;

/**
 * Compares the latest values with a random sample of the rest of a sliding window, by the Kolmogorov-Smirnov test. It
 * sees changes of spread and shape, not only of the mean. A test costs the square of `sampleSize`.
 *
 * Raab, Heusinger and Schleif, "Reactive Soft Prototype Computing for Concept Drift Streams".
 *
 * @example
 * ```js
 * import { Kswin } from "freshet-ml";
 * const detector = new Kswin();
 * for (let i = 0; i < 2000; i++) detector.update(((i % 21) - 10) * (i < 1000 ? 1 : 10));
 * detector.drifts; // 1
 * ```
 */
export class Kswin extends DriftDetector<typeof options> {
  static readonly spec: Spec = {
    name: "Kswin",
    task: "detector",
    summary: "Detects any change of distribution by a Kolmogorov-Smirnov test within a sliding window.",
    citation: 'Raab, Heusinger and Schleif, "Reactive Soft Prototype Computing for Concept Drift Streams"',
    options,
  };

  /** `values` is a ring, into which `count` values have gone since the last drift. */
  readonly state = { values: new Vector(this.options.window), count: 0, random: new Random(this.options.seed) };
  private readonly critical = Math.sqrt(-core.log(this.options.significance) / this.options.sampleSize);

  constructor(given?: Given<typeof options>) {
    super(given);
    const { window, sampleSize } = this.options;
    if (window < 2 * sampleSize) throw invalidOption(this.name, "window", 'must be at least twice "sampleSize"');
    if (this.critical >= 1)
      throw invalidOption(this.name, "sampleSize", 'is too small ever to reach this "significance". Raise either');
  }

  protected judge(value: number): Verdict {
    const { state } = this;
    const { window, sampleSize, interval } = this.options;
    state.values.set(state.count++ % window, value);
    if (state.count < window) return "stable";
    if (state.count % interval !== 0) return this.status;
    const older = window - sampleSize;
    const samples = scratch(2 * sampleSize);
    const order = scratchBytes(4 * older);
    core.permutation(state.random.ptr, order, older);
    for (let i = 0; i < sampleSize; i++) {
      write(samples, i, state.values.get((state.count + readInt(order, i)) % window));
      write(samples, sampleSize + i, state.values.get((state.count + older + i) % window));
    }
    const distance = drift.signedKolmogorovDistance(samples, sampleSize);
    if (Math.abs(distance) <= this.critical) return Math.abs(distance) > WARNING * this.critical ? "warning" : "stable";
    copy(state.values.ptr, samples + 8 * sampleSize, sampleSize);
    state.count = sampleSize;
    return distance > 0 ? "rise" : "fall";
  }
}
