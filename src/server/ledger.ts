import type { Label } from "../core/labels.js";
import { Model } from "../core/model.js";
import type { Spec } from "../core/spec.js";
import { describe, FreshetError } from "../errors.js";
import { ClassificationMetrics } from "../metrics/classification-metrics.js";
import { RegressionMetrics } from "../metrics/regression-metrics.js";

/** However few they are, the waiting rows may take only this many characters. */
const MAX_CHARACTERS = 1 << 24;

/** What a model said of a row: enough of its forecast to score it later. */
export interface Said {
  label: Label | undefined;
  value: number;
  variance: number;
  classes: Label[];
  probabilities: number[];
}

/** A row, as JSON, that waits for its label. */
interface Waiting {
  row: string;
  said: Said;
}

const sizeOf = ({ row, said }: Waiting): number => row.length + 16 * said.classes.length;

/** What a server keeps beside its model. It is a model only in order to be saved like one. */
export class Ledger extends Model {
  static readonly spec: Spec = {
    name: "Ledger",
    task: "internal",
    summary: "The wait list and the metrics of a server.",
    options: {},
    uses: [ClassificationMetrics, RegressionMetrics],
  };

  /** `limit` is saved, since a log must be replayed under the limit that it was written under. */
  readonly state = {
    waiting: new Map<string, Waiting>(),
    limit: 0,
    characters: 0,
    expired: 0,
    metrics: undefined as Model | undefined,
  };

  /** Lets a row wait, in place of any other under its id. The oldest give way when the list is full. */
  hold(id: string, entry: Waiting): void {
    const { state } = this;
    this.release(id);
    state.waiting.set(id, entry);
    state.characters += sizeOf(entry);
    for (const oldest of state.waiting.keys()) {
      if (state.waiting.size <= state.limit && state.characters <= MAX_CHARACTERS) break;
      this.release(oldest);
      state.expired++;
    }
  }

  find(id: string): Waiting {
    const entry = this.state.waiting.get(id);
    if (entry) return entry;
    const causes = `It was never predicted, has had its label, or gave way to newer rows (the list holds ${this.state.limit}).`;
    throw new FreshetError("NOT_FOUND", `No row waits under the id ${describe(id)}. ${causes}`);
  }

  release(id: string): void {
    const entry = this.state.waiting.get(id);
    if (entry) this.state.characters -= sizeOf(entry);
    this.state.waiting.delete(id);
  }
}
