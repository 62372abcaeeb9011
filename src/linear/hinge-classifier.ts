import type { Batch } from "../core/batch.js";
import type { Label } from "../core/labels.js";
import type { Shortcut } from "../core/learner.js";
import type { AnyTransformer } from "../core/transformer.js";
import { linear } from "../wasm/linear.js";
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

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    const { heads } = this.state;
    const { ptr, stride } = heads;
    const settings = this.settings.ptr;
    if (heads.rows === 1) linear.learnHinge(settings, ptr, values, indices, offsets, rows, targets, weights);
    else linear.learnRivalHinge(settings, ptr, stride, heads.rows, values, indices, offsets, rows, targets, weights);
  }
}
