import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { integer, option } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { Adwin } from "./adwin.js";
import { DriftDetector } from "./detector.js";

export const retrainingOptions = {
  detector: option<DriftDetector | undefined>(
    undefined,
    "a drift detector of numbers, such as Adwin",
    (value) => value instanceof DriftDetector,
    "The unused detector that is to watch the losses. By default Adwin.",
  ),
  patience: integer(
    100,
    0,
    10_000_000,
    "How many calm rows after a warning make it a false one, ending its replacement.",
  ),
};

/** A learner, the detector that watches its losses, and the replacement that trains while that detector warns. */
export class Retraining<M extends AnyLearner> extends Part {
  /** `models` holds the one that answers, and then the replacement if there is one. */
  readonly state: { models: M[]; detector: DriftDetector; calm: number; swaps: number };
  private readonly unused: DriftDetector;

  constructor(
    private readonly make: () => M,
    private readonly settings: { readonly detector?: DriftDetector; readonly patience: number },
  ) {
    super();
    this.unused = settings.detector ?? new Adwin();
    this.state = { models: [make()], detector: this.unused.clone(), calm: 0, swaps: 0 };
  }

  /** Takes the loss, in [0, 1], that the model made on a row, and then has the models learn that row. */
  learn(row: Row, y: Label, weight: number, loss: number): void {
    const { state } = this;
    state.detector.update(loss);
    const { status } = state.detector;
    state.calm = status === "warning" ? 0 : state.calm + 1;
    if (status === "rise") {
      state.models = [state.models[1] ?? this.make()];
      state.detector = this.unused.clone();
      state.swaps++;
    } else if (status === "warning") {
      state.models[1] ??= this.make();
    } else if (state.models.length > 1 && (status === "fall" || state.calm > this.settings.patience)) {
      // Losses that fall are a model that is learning, not a drift.
      state.models.pop();
    }
    for (const model of state.models) model.learnRow(row, y, weight);
  }
}
