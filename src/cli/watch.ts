// What `train` notices about a stream besides its metrics: where the errors rose, and whether a class is rare.
import { Adwin } from "../drift/adwin.js";
import { describe } from "../errors.js";
import type { Scoreboard } from "../evaluation/scoreboard.js";
import { ClassificationMetrics } from "../metrics/classification-metrics.js";
import { counted } from "./progress.js";

/** The detector gets one sum for this many rows, which keeps its cost to a few nanoseconds a row. */
const BLOCK = 64;
const MOST_KEPT = 1000;
const MOST_SHOWN = 8;
/** A class is rare with less than this much of an even share: a tenth of the rows, if there are two classes. */
const RARE = 0.2;

/** Finds where a model's test-then-train errors rose, from the running totals of its scoreboard. */
export class DriftWatch {
  /** For each rise, the number of scored rows before it, to within a few blocks. At most the first 1,000 are kept. */
  readonly rows: number[] = [];
  // Sums, unlike averages, make the bound that of single rows, with a variance that allows for runs of errors.
  private readonly detector = new Adwin({ interval: 2, minWindow: 2, significance: 0.0002 });
  private left = BLOCK;
  private total = 0;
  private rises = 0;

  constructor(private readonly metrics: Scoreboard["whole"]) {}

  /** Call it after each row that was scored. */
  step(): void {
    if (--this.left > 0) return;
    this.left = BLOCK;
    if (!this.detector.update(this.blockLoss()) || this.detector.status !== "rise") return;
    if (this.rises++ < MOST_KEPT) this.rows.push(this.metrics.rows - BLOCK * this.detector.window);
  }

  /** The block's mistakes; or its absolute error, squashed into the same range by the spread of the target. */
  private blockLoss(): number {
    const { metrics, total } = this;
    if (metrics instanceof ClassificationMetrics) {
      this.total = metrics.state.confusion.reduce((wrong, counts, i) => wrong - (counts[i] ?? 0), metrics.rows);
      return this.total - total;
    }
    this.total = metrics.state.absoluteErrors;
    const error = (this.total - total) / BLOCK;
    return error > 0 ? BLOCK / (1 + Math.sqrt(metrics.state.targetSquares / metrics.rows) / error) : 0;
  }

  /** A line for people, if there was any drift. */
  get message(): string | undefined {
    const { rows, rises } = this;
    if (rises === 0) return undefined;
    const more = rises > MOST_SHOWN ? `; and ${counted(rises - MOST_SHOWN)} more` : "";
    const remedy = `DriftRetraining${this.metrics instanceof ClassificationMetrics ? "Classifier" : "Regressor"}`;
    const places = rows.slice(0, MOST_SHOWN).map(counted).join("; ");
    return `Drift: errors rose near row${rises > 1 ? "s" : ""} ${places}${more}. If the rows are in time order, try --model ${remedy}; if not, add --shuffle.`;
  }
}

/** A warning, if some class is so rare that a model could ignore it and still look accurate. */
export function rareClassWarning(metrics: Scoreboard["whole"]): string | undefined {
  if (!(metrics instanceof ClassificationMetrics)) return undefined;
  const { actual, labels, confusion, rows } = metrics.state;
  const present = [...actual.keys()].filter((i) => actual[i] > 0);
  const rarest = present.reduce((least, i) => (actual[i] < actual[least] ? i : least), present[0]);
  if (!(actual[rarest] * present.length < RARE * rows)) return undefined;
  const percent = (part: number, whole: number): string => `${Number(((100 * part) / whole).toPrecision(3))}%`;
  const share = `Class ${describe(labels.classes[rarest])} is only ${percent(actual[rarest], rows)} of the rows`;
  const hits = confusion[rarest][rarest] ?? 0;
  const found = `the model found ${percent(hits, actual[rarest])} of it`;
  const remedy = 2 * hits < actual[rarest] ? " To find more, try --model ClassBalancedProximalSvmClassifier." : "";
  const measures = present.length === 2 ? "gMean and auc" : "gMean";
  return `${share}, so accuracy misleads: ${found}. Judge by ${measures}.${remedy}`;
}
