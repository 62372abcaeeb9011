// The strongest features of a model that has no weights: how far its answers move when a column is shuffled.
import type { DataRecord, Input } from "../core/data.js";
import type { AnyLearner } from "../core/learner.js";
import { Random } from "../core/random.js";
import { Row, stage } from "../core/row.js";
import { keep } from "../io/examples.js";
import { call } from "../wasm/memory.js";

const SAMPLE_ROWS = 100;
/** Each column costs a prediction for every row of the sample. */
const MOST_COLUMNS = 200;

/** A sample of a file's records, evenly spread over it. */
export class Influence {
  private records: DataRecord[] = [];
  private seen = 0;
  private spacing = 1;

  see(x: Input): void {
    if (++this.seen % this.spacing !== 0 || this.records.push(keep(x) as DataRecord) < 2 * SAMPLE_ROWS) return;
    this.records = this.records.filter((_, i) => i % 2 === 1);
    this.spacing *= 2;
  }

  /**
   * For each column, the mean change of the prediction when a row takes another's value in it, largest first. For a
   * classifier the change is the share of the probability that moves. Empty for a file of too many columns.
   */
  measure(model: AnyLearner): [name: string, change: number][] {
    const { records } = this;
    const names = [...new Set(records.flatMap(Object.keys))];
    if (names.length > MOST_COLUMNS) return [];
    const staged = new Row();
    const answer = (x: DataRecord): number[] =>
      call(() => {
        model.admit(stage(x, staged));
        const { value, classes, probabilities } = model.forecast(staged, model.isClassifier);
        return model.isClassifier ? classes.map((_, k) => probabilities[k] / 2) : [value];
      });
    const random = new Random(0);
    const donors = records.map(() => records[random.below(records.length)]);
    const answers = records.map(answer);
    const change = (name: string): number => {
      const moves = records.flatMap((x, i) =>
        answer({ ...x, [name]: donors[i][name] }).map((value, k) => Math.abs(value - answers[i][k])),
      );
      return moves.reduce((sum, move) => sum + move, 0) / records.length;
    };
    return names.map((name): [string, number] => [name, change(name)]).sort((a, b) => b[1] - a[1]);
  }
}
