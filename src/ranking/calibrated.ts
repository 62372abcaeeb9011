import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { ranking } from "../wasm/modules.js";
import { ProximalAucRanker } from "./proximal-auc-ranker.js";
import { scoreWrapperOptions as options, ScoreWrapper } from "./score-wrapper.js";

/**
 * Turns the scores of any classifier of two classes into probabilities, online. It fits a rising sigmoid to the latest
 * scores, each taken before its row was learnt, so it needs no held-out rows and follows a scorer of any scale. `score`
 * gives the log-odds. A row costs a prediction more than it costs the scorer.
 *
 * Platt, "Probabilistic Outputs for Support Vector Machines".
 *
 * @example
 * ```js
 * import { Calibrated, PassiveAggressiveClassifier } from "freshet-ml";
 * const model = new Calibrated({ model: new PassiveAggressiveClassifier() });
 * for (let i = 0; i < 200; i++) model.learn([i % 10], i % 10 > 6);
 * model.predictProba([9]).true; // close to 1
 * ```
 */
export class Calibrated<const L extends Label = Label> extends ScoreWrapper<L, typeof options> {
  static readonly spec: Spec = {
    name: "Calibrated",
    task: "binary",
    summary: "Turns the scores of any classifier of two classes into probabilities, online.",
    citation: 'Platt, "Probabilistic Outputs for Support Vector Machines"',
    options,
    uses: [ProximalAucRanker],
  };

  override readonly probabilistic = true;

  protected refit(): void {
    const { fitted, scores, labels, weights } = this.state;
    ranking.fitSigmoid(fitted.ptr, scores.ptr, labels.ptr, weights.ptr, scores.length, scratch(3 * scores.length + 4));
  }

  protected margin(row: Row): number {
    const { fitted, seen } = this.state;
    const score = this.scoreOf(row) || 0;
    return this.labels.orientation * (seen > 0 ? fitted.get(0) * score + fitted.get(1) : score / (1 + Math.abs(score)));
  }

  protected threshold(): number {
    return 0;
  }
}
