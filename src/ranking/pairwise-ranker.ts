import type { Label } from "../core/labels.js";
import type { PairwiseHead } from "./pairwise-head.js";
import { LinearRanker } from "./ranker.js";

/** A ranker that keeps reservoirs of the rows as they come. */
export abstract class PairwiseRanker<L extends Label, S extends object> extends LinearRanker<L, S> {
  abstract override readonly state: { head: PairwiseHead };
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = "Use a smaller budget, or ProximalAucRanker.";

  protected override bytesFor(width: number): number {
    return this.state.head.bytesFor(width);
  }

  protected override resize(width: number): void {
    this.state.head.resize(width);
  }

  protected direction(): number {
    return this.state.head.state.weights.ptr;
  }

  protected threshold(): number {
    return this.state.head.midpoint();
  }
}
