import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import { call, copy, copyOut, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";

export const NATOLE = 'Natole, "Fast Optimization Algorithms for AUC Maximization"';
export const DING = 'Ding, Liu, Zhao and Hoi, "Large Scale Kernel Methods for Online AUC Maximization"';

/** 1 for a target of +1 and 0 for one of -1: where what belongs to its class is kept. */
export function sideOf(target: number): number {
  return target > 0 ? 1 : 0;
}

/** A classifier whose scores have no natural zero, and which predicts from a threshold that it keeps. */
export abstract class Ranker<L extends Label = Label, S extends object = object> extends BinaryClassifier<L, S> {
  protected abstract override threshold(): number;

  /** The score above which `predict` gives the positive class. */
  get decisionThreshold(): number {
    return this.rows === 0 ? 0 : call(() => this.labels.orientation * this.threshold() + 0);
  }
}

/** A ranker whose score is a dot product. */
export abstract class LinearRanker<L extends Label = Label, S extends object = object> extends Ranker<L, S> {
  /** A pointer to one weight a column. */
  protected abstract direction(): number;

  protected margin({ values, indices, count }: Row): number {
    return core.rowDot(this.direction(), values, indices, count);
  }

  protected override linearHead(): number {
    const head = zeros(this.width + 1);
    copy(head + 8, this.direction(), this.width);
    return head;
  }

  /** A copy of the weights: `score(x)` is their dot product with the row. */
  get weights(): Float64Array {
    if (this.rows === 0) return new Float64Array(this.width);
    return call(() => copyOut(this.direction(), this.width)).map((weight) => this.labels.orientation * weight + 0);
  }
}
