import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Random, STREAMS } from "../core/random.js";
import { Row } from "../core/row.js";
import { DataError, LimitError } from "../errors.js";
import { Evaluator, type Report } from "../evaluation/evaluator.js";
import type { Scoreboard } from "../evaluation/scoreboard.js";
import { keep } from "../io/examples.js";
import { counted } from "./progress.js";

/** A batch method needs all its rows in memory at once. */
const MAX_ROWS = 2_000_000;

type Example = [x: Input, y: Label, weight: number];

/** Stands in for an `Evaluator` when the model is a batch method: it gathers rows, and scores a share that it held out. */
export class HoldOut {
  private readonly training: Example[] = [];
  private readonly held: Example[] = [];
  private readonly random: Random;
  private readonly evaluator: Evaluator;

  /** With a `share` of 0, the model is scored on the rows that it was fitted to. */
  constructor(
    private readonly model: AnyLearner,
    private readonly share: number,
    seed: number,
  ) {
    this.random = new Random(seed, STREAMS.holdOut);
    this.evaluator = new Evaluator(model, { learn: false });
  }

  /** Empty until `finish`. */
  get scoreboard(): Scoreboard {
    return this.evaluator.scoreboard;
  }

  step(x: Input, y: Label, weight = 1): void {
    if (this.training.length >= MAX_ROWS) {
      throw new LimitError(
        "TOO_LARGE",
        `A batch method takes at most ${counted(MAX_ROWS)} rows. Use a sample, or an online model.`,
      );
    }
    this.model.admitTarget(y);
    const kept = keep(x instanceof Row ? (x.record ?? x) : x);
    (this.random.uniform() < this.share ? this.held : this.training).push([kept, y, weight]);
  }

  /** The number of rows given so far. */
  get rows(): number {
    return this.training.length + this.held.length;
  }

  finish(): Report {
    const { model, training, evaluator } = this;
    const scored = this.share > 0 ? this.held : training;
    if (training.length === 0 || scored.length === 0)
      throw new DataError("INVALID_FILE", "There are too few rows to fit on some and score the rest.");
    const weights = training.some(([, , weight]) => weight !== 1) ? training.map(([, , weight]) => weight) : undefined;
    model.fit(
      training.map(([x]) => x),
      training.map(([, y]) => y),
      weights,
    );
    for (const [x, y] of scored) evaluator.step(x, y);
    return evaluator.finish();
  }
}
