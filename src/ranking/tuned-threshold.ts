import type { Label } from "../core/labels.js";
import { choice, fraction } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, readInt, scratchBytes } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { ProximalAucRanker } from "./proximal-auc-ranker.js";
import { ScoreWrapper, scoreWrapperOptions } from "./score-wrapper.js";

const options = {
  objective: choice(
    ["f1", "gMean", "alertRate"],
    "What the threshold serves: the best F1 or G-mean, or a share of alerts.",
  ),
  alertRate: fraction(0.01, "(0, 1)", 'With the objective "alertRate", the most rows to call positive, as a share.'),
  ...scoreWrapperOptions,
};

/**
 * Tunes the threshold of any classifier of two classes online, for F1, G-mean or a rate of alerts. The threshold is the
 * exact best for the latest scores, each taken before its row was learnt. `score` stays the scorer's. A row costs a
 * prediction more than it costs the scorer.
 *
 * @example
 * ```js
 * import { ProximalAucRanker, TunedThreshold } from "freshet-ml";
 * const model = new TunedThreshold({ model: new ProximalAucRanker(), objective: "alertRate", alertRate: 0.1 });
 * for (let i = 0; i < 500; i++) model.learn([(i * 7) % 100], (i * 7) % 100 > 50);
 * model.predict([70]); // false: it is not among the top tenth
 * ```
 */
export class TunedThreshold<const L extends Label = Label> extends ScoreWrapper<L, typeof options> {
  static readonly spec: Spec = {
    name: "TunedThreshold",
    task: "binary",
    summary: "Tunes the threshold of any classifier of two classes online, for F1, G-mean or a rate of alerts.",
    options,
    uses: [ProximalAucRanker],
  };

  /** The merit of calling these weights of positive and negative rows positive, out of the totals. */
  private merit(hits: number, alarms: number, positives: number, negatives: number): number {
    const { objective, alertRate } = this.options;
    if (objective === "f1") return hits > 0 ? hits / (hits + alarms + positives) : 0;
    if (objective === "gMean") return hits * (negatives - alarms);
    return hits + alarms <= alertRate * (positives + negatives) ? hits + alarms : 0;
  }

  protected refit(): void {
    const count = this.state.scores.length;
    const [scores, labels, weights] = [this.state.scores.ptr, this.state.labels.ptr, this.state.weights.ptr];
    const order = scratchBytes(4 * count);
    algebra.topK(order, count, scores, count);
    const positives = core.dot(labels, weights, count);
    const negatives = core.sum(weights, count) - positives;
    let threshold = read(scores, readInt(order, 0));
    let [best, hits, alarms] = [0, 0, 0];
    for (let rank = 0; rank < count; rank++) {
      const i = readInt(order, rank);
      if (read(labels, i) > 0) hits += read(weights, i);
      else alarms += read(weights, i);
      const score = read(scores, i);
      const below = rank + 1 < count ? read(scores, readInt(order, rank + 1)) : score - Math.abs(score) - 1;
      const merit = this.merit(hits, alarms, positives, negatives);
      if (below === score || merit <= best) continue;
      best = merit;
      threshold = (score + below) / 2;
    }
    this.state.fitted.set(0, threshold);
  }

  protected margin(row: Row): number {
    return this.labels.orientation * (this.scoreOf(row) || 0);
  }

  protected threshold(): number {
    return this.labels.orientation * this.state.fitted.get(0);
  }
}
