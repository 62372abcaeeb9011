import type { Batch } from "../core/batch.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { LANE_WIDTH, lane } from "../core/lane.js";
import type { Shortcut } from "../core/learner.js";
import { copyTyped } from "../core/row.js";
import type { AnyTransformer } from "../core/transformer.js";
import { linear } from "../wasm/modules.js";
import type { Vector } from "../wasm/store.js";
import { LinearClassifier } from "./linear-classifier.js";
import { RULES, recordLine } from "./record-line.js";

/** A linear classifier that steps along the row: towards the true class and, of three or more, away from its rival. */
export abstract class HingeClassifier<L extends Label, S extends object> extends LinearClassifier<L, S> {
  override readonly weighted = true;
  /** The variant, C and whether there is an intercept, as assembly/learn/passive-aggressive.ts takes them. */
  protected abstract readonly settings: Vector;

  /** @hidden */
  override shortcutBehind(stages: readonly AnyTransformer[]): Shortcut | undefined {
    return recordLine(stages, this, RULES.hinge, this.settings);
  }

  /** Of two classes, the kernel checks a typed row in the pass that it makes anyway. */
  protected override learnUsual(x: Input, y: L): boolean {
    const { state } = this.shape;
    const { labels, guard } = this;
    const { width } = state;
    if (labels.count !== 2 || !(x instanceof Float64Array)) return super.learnUsual(x, y);
    const index = labels.indexOf(y);
    if (index < 0 || x.length !== width || width !== state.denseWidth || width > LANE_WIDTH) return false;
    const settings = this.settings.ptr;
    const head = this.state.heads.ptr;
    copyTyped(lane.values, x);
    if (!linear.learnHingeBelow(settings, head, lane.values, width, labels.sign(index), guard.ceiling)) return false;
    guard.state.passed++;
    state.rows++;
    return true;
  }

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    const { heads } = this.state;
    const { ptr, stride } = heads;
    const settings = this.settings.ptr;
    if (heads.rows === 1) linear.learnHinge(settings, ptr, values, indices, offsets, rows, targets, weights);
    else linear.learnRivalHinge(settings, ptr, stride, heads.rows, values, indices, offsets, rows, targets, weights);
  }
}
