import { fraction, integer } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { call, read, scratch } from "../wasm/memory.js";
import { drift } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { DriftDetector, type Verdict } from "./detector.js";

const options = {
  significance: fraction(0.002, "(0, 1)", "The paper's delta. A smaller one gives fewer false alarms, and later ones."),
  interval: integer(32, 1, 1_000_000, "The number of values between two tests."),
  minWindow: integer(5, 1, 1_000_000, "The fewest values on either side of a split."),
};

/** The length of a level in assembly/learn/adwin.ts. */
const LEVEL = 13;
/** So many levels hold about five million values, and the oldest beyond that are dropped. */
const LEVELS = 20;
/** A gap of this share of the bound is a warning. */
const WARNING = 0.7;

/**
 * Keeps the longest recent window whose older and newer parts have the same mean, and reports a drift when it must
 * shrink. Its bound is made for values in [0, 1], so scale much smaller ones up. It keeps at most about five million
 * values, in 2 kB, and a test costs the logarithm of the window.
 *
 * Bifet and Gavaldà, "Learning from Time-Changing Data with Adaptive Windowing".
 *
 * @example
 * ```js
 * import { Adwin } from "freshet-ml";
 * const detector = new Adwin();
 * for (let i = 0; i < 2000; i++) if (detector.update(i >= 1000)) console.log(`drift at ${i}`); // 1023
 * ```
 */
export class Adwin extends DriftDetector<typeof options> {
  static readonly spec: Spec = {
    name: "Adwin",
    task: "detector",
    summary: "Detects a change of mean with a window that adapts its own length.",
    citation: 'Bifet and Gavaldà, "Learning from Time-Changing Data with Adaptive Windowing"',
    options,
  };

  readonly state = { levels: new Vector((LEVELS + 1) * LEVEL) };

  /** The number of values in the window: after a drift, those that came since the change. */
  get window(): number {
    return this.moment(0);
  }

  /** The mean of the window. */
  get mean(): number {
    return this.moment(1);
  }

  /** The variance of the window. */
  get variance(): number {
    return this.moment(2);
  }

  private moment(index: number): number {
    return call(() => {
      const { levels } = this.state;
      const out = scratch(3);
      drift.adwinMoments(out, levels.ptr, LEVELS);
      return read(out, index);
    });
  }

  protected judge(value: number): Verdict {
    const { levels } = this.state;
    if (drift.adwinAdd(levels.ptr, value) > LEVELS) levels.fill(0, LEVELS * LEVEL);
    const { significance, interval, minWindow } = this.options;
    if (this.rows % interval !== 0) return this.status === "warning" ? "warning" : "stable";
    const out = scratch(3);
    let verdict: Verdict | undefined;
    for (;;) {
      const excess = drift.adwinBestSplit(out, levels.ptr, LEVELS, significance, minWindow);
      if (excess <= 1) return verdict ?? (excess > WARNING ? "warning" : "stable");
      // The paper drops one bucket at a time, and so reports one change many times. We drop the whole older part.
      drift.adwinDrop(levels.ptr, LEVELS, read(out, 0));
      verdict ??= read(out, 1) > 0 ? "rise" : "fall";
    }
  }
}
