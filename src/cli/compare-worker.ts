// A thread of `compare`. It runs its share of the models over each batch of rows that it is sent.
import { parentPort, workerData } from "node:worker_threads";
import { create, type ModelSpec } from "../catalog.js";
import { type Input, SparseRow } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { Model } from "../core/model.js";
import { FreshetError } from "../errors.js";
import { Evaluator, type Report } from "../evaluation/evaluator.js";
import { History } from "../report/history.js";
import type { Chart } from "../report/page.js";
import { asLearner } from "./model-file.js";

/** Rows with their targets, weights and lines in the file. `null` in place of a batch asks for the outcomes. */
export type RowBatch = [x: Input, y: Label | undefined, weight: number, line: number][];

export interface Assignment {
  readonly specs: ModelSpec[];
  /** Whether the rows are records. Sparse rows lose their class on the way. */
  readonly records: boolean;
}

export interface Finish {
  readonly report: Report;
  /** The time that this model alone took, and the size of its saved file. */
  readonly seconds: number;
  readonly bytes: number;
  /** The model's learning curve, followed by the baselines', in at most 400 points. */
  readonly curve: Chart;
}

/** A model that refused a row, and so dropped out. */
export interface Refusal {
  readonly problem: string;
  readonly line: number;
}

export type Outcome = Finish | Refusal;

class Runner {
  private readonly evaluator: Evaluator;
  private readonly history: History;
  private milliseconds = 0;
  private refusal: Refusal | undefined = undefined;

  constructor({ name, options }: ModelSpec) {
    this.evaluator = new Evaluator(asLearner(create<Model>(name, options)));
    this.history = new History(this.evaluator.scoreboard);
  }

  run(batch: RowBatch): void {
    if (this.refusal) return;
    const { evaluator } = this;
    const { weighted } = evaluator.model;
    const start = performance.now();
    let i = 0;
    try {
      for (; i < batch.length; i++) evaluator.step(batch[i][0], batch[i][1], weighted ? batch[i][2] : 1);
    } catch (error) {
      if (!(error instanceof FreshetError)) throw error;
      this.refusal = { problem: error.message.replace(/^Row \d+: /, ""), line: batch[i][3] };
    }
    this.milliseconds += performance.now() - start;
  }

  finish(): Outcome {
    const { evaluator, history, refusal } = this;
    if (refusal) return refusal;
    const report = evaluator.finish();
    const bytes = evaluator.model.save().length;
    return { report, seconds: this.milliseconds / 1000, bytes, curve: history.learningCurve() };
  }
}

const { specs, records } = workerData as Assignment;
const runners = specs.map((spec) => new Runner(spec));

parentPort?.on("message", (batch: RowBatch | null) => {
  for (const example of batch && !records ? batch : []) {
    const { indices, values, width, exact } = example[0] as SparseRow;
    example[0] = new SparseRow(indices, values, width, exact);
  }
  if (batch) for (const runner of runners) runner.run(batch);
  parentPort?.postMessage(batch ? [] : runners.map((runner) => runner.finish()));
});
