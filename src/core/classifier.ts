import { DataError, describe, UsageError } from "../errors.js";
import { heap, read, requireMemory, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { Batch } from "./batch.js";
import type { Input } from "./data.js";
import type { Terms } from "./explanation.js";
import type { ByLabel, Forecast } from "./forecast.js";
import { type Label, Labels, labelOptions, MAX_CLASSES } from "./labels.js";
import { Learner } from "./learner.js";
import type { Option, Resolved, Schema } from "./options.js";
import type { Row } from "./row.js";
import { rowOptions } from "./row-model.js";

type LabelSchema<L> = { positive: Option<Label | undefined>; classes: Option<readonly L[] | undefined> };

/** The margin in a forecast, which exists only for two classes. */
export function binaryScore(owner: string, { value, classes }: Forecast): number {
  if (classes.length <= 2) return value;
  throw new UsageError(
    "UNSUPPORTED",
    `score(x) is the margin between two classes, but ${owner} has ${classes.length}. Use scores(x).`,
  );
}

/** A learner of any number of classes. Its `update` gets the index of the class, in order of arrival. */
export abstract class Classifier<L extends Label = Label, S extends object = object> extends Learner<
  L,
  L | undefined,
  S & LabelSchema<L>
> {
  static override readonly sharedOptions: Schema = { ...labelOptions, ...rowOptions };

  /** Whether `predictProba` is trained as a probability, rather than being a squashed margin. */
  readonly probabilistic: boolean = false;
  /** @hidden */
  readonly labels = new Labels<L>(this.name, this.mostClasses, this.options as Resolved<typeof labelOptions>);

  protected get mostClasses(): number {
    return MAX_CLASSES;
  }

  get isClassifier(): boolean {
    return true;
  }

  /** The labels so far, in order of arrival. */
  get classes(): L[] {
    return [...this.labels.classes];
  }

  override savedState(): Record<string, object> {
    return { ...super.savedState(), labels: this.labels };
  }

  /** Writes one margin for each class to `out`. Their softmax is taken as the probabilities. */
  protected abstract margins(row: Row, out: number): void;

  /** With one or two classes: the margin of the class whose `labels.sign` is +1. */
  protected margin(row: Row): number {
    if (this.labels.count < 2) return 0;
    const out = scratch(2);
    this.margins(row, out);
    return this.labels.sign(0) * (read(out, 0) - read(out, 1));
  }

  /** The value of `margin` at which the prediction changes sides. */
  protected threshold(): number {
    return 0;
  }

  /** With two classes: the probability of the class whose `labels.sign` is +1. */
  protected probability(margin: number, _row: Row): number {
    return core.sigmoid(margin - this.threshold());
  }

  /** Makes room for this many classes. It runs after `resize`, before a row of a class that has no room yet. */
  protected resizeClasses(_count: number): void {}

  /** The number that `update` gets for a class. */
  protected targetOf(index: number): number {
    return index;
  }

  admitTarget(y: unknown, pending?: Set<Label>): void {
    if (this.labels.indexOf(y) >= 0) return;
    this.labels.admit(y, pending);
    const count = this.labels.count + (pending?.size ?? 1);
    requireMemory(this.bytesFor(this.width, count), `${this.name} with ${count} classes`, this.tooWideRemedy);
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return 8 * width * Math.max(classes, 1);
  }

  acceptTarget(y: L): number {
    let index = this.labels.indexOf(y);
    if (index < 0) {
      index = this.labels.add(y);
      if (this.hasRoom) this.resizeClasses(this.labels.count);
    }
    return this.targetOf(index);
  }

  /** Whether `resize` has run, or never will. */
  private get hasRoom(): boolean {
    return this.shape.state.width >= 0;
  }

  protected override growTo(width: number): void {
    const first = !this.hasRoom;
    super.growTo(width);
    if (first && this.labels.count > 0) this.resizeClasses(this.labels.count);
  }

  protected override accept(row: Row): Row {
    if (this.intake === "raw") this.growTo(0);
    return super.accept(row);
  }

  protected override writeUsualTarget(y: unknown, to: number): boolean {
    const index = this.labels.indexOf(y);
    if (index < 0) return false;
    heap.f64[to >> 3] = this.targetOf(index);
    return true;
  }

  protected override packTargets(batch: Batch, y: ArrayLike<L>, start: number): boolean {
    const { f64 } = heap;
    const { labels } = this;
    const targets = batch.targets >> 3;
    const { rows } = batch;
    if (labels.count === 2) {
      const [first, second] = labels.classes;
      const base = this.targetOf(0);
      const gap = this.targetOf(1) - base;
      let known = 1;
      for (let i = 0; i < rows; i++) {
        const isSecond = +(y[start + i] === second);
        known &= isSecond | +(y[start + i] === first);
        f64[targets + i] = base + gap * isSecond;
      }
      return known === 1;
    }
    for (let i = 0; i < rows; i++) {
      const index = labels.indexOf(y[start + i]);
      if (index < 0) return false;
      f64[targets + i] = this.targetOf(index);
    }
    return true;
  }

  forecast(row: Row, detail: boolean): Forecast {
    if (this.rows === 0) return this.outcome.clear();
    const adapted = this.adapt(row);
    const { count } = this.labels;
    if (count <= 2) return this.forecastTwo(this.margin(adapted), adapted, detail);
    const margins = scratch(count);
    this.margins(adapted, margins);
    return this.forecastMany(margins, detail);
  }

  /**
   * The forecast of a row that has these `margins`, or with two classes this one `margin`.
   * @hidden
   */
  forecastByMargins(margins: number, row: Row, detail: boolean): Forecast {
    return this.labels.count > 2 ? this.forecastMany(margins, detail) : this.forecastTwo(read(margins, 0), row, detail);
  }

  private forecastTwo(margin: number, row: Row, detail: boolean): Forecast {
    const { labels, outcome: out } = this;
    const { count, orientation, positiveIndex } = labels;
    out.classes = labels.classes;
    out.value = labels.settled ? orientation * margin + 0 : 0;
    const isPositive = orientation * (margin - this.threshold()) > 0;
    // A branch on the side would be mispredicted on every other row.
    out.label = labels.classes[count === 1 ? 0 : positiveIndex ^ +!isPositive];
    if (!detail) return out;
    const probability = this.probability(margin, row);
    for (let index = 0; index < count; index++) {
      out.margins[index] = index === positiveIndex ? out.value : 0 - out.value;
      out.probabilities[index] = count === 1 ? 1 : labels.sign(index) > 0 ? probability : 1 - probability;
    }
    return out;
  }

  private forecastMany(margins: number, detail: boolean): Forecast {
    const { labels, outcome: out } = this;
    const { count } = labels;
    out.classes = labels.classes;
    out.value = 0;
    out.label = labels.classes[core.argMax(margins, count)];
    if (!detail) return out;
    for (let index = 0; index < count; index++) out.margins[index] = read(margins, index);
    core.softmax(margins, count);
    for (let index = 0; index < count; index++) out.probabilities[index] = read(margins, index);
    return out;
  }

  override linearTerms(names: readonly string[], row?: Row, label?: Label): Terms | undefined {
    const { labels } = this;
    const { count, classes, positiveIndex } = labels;
    const chosen = label ?? (count <= 2 ? classes[positiveIndex] : row && this.forecast(row, false).label);
    const index = labels.indexOf(chosen);
    const terms = this.headTerms(count > 2 ? Math.max(index, 0) : 0, names, row);
    if (!terms) return undefined;
    if (index < 0 && (label !== undefined || (count > 2 && !row))) {
      const known = classes.slice(0, 10).map(describe).join(", ") || "none yet";
      throw new DataError("INVALID_LABEL", `Name a class of ${this.name} (${known}), not ${describe(label)}.`);
    }
    terms.label = chosen;
    if (count > 2) return terms;
    return terms.scale(labels.settled ? (index < 0 ? labels.orientation : labels.sign(index)) : 0);
  }

  /** The margin between two classes: larger is more positive. It is 0 until the positive class can be told. */
  score(x: Input): number {
    return binaryScore(this.name, this.forecastOf(x, false));
  }

  /** The margin of each class. */
  scores(x: Input): ByLabel<L> {
    const forecast = this.forecastOf(x, true);
    return forecast.byLabel(forecast.margins);
  }

  /** The probability of each class. Unless the model is `probabilistic`, it is only the margins squashed into [0, 1]. */
  predictProba(x: Input): ByLabel<L> {
    const forecast = this.forecastOf(x, true);
    return forecast.byLabel(forecast.probabilities);
  }
}

/** A learner of two classes. Its `update` gets -1 or +1. */
export abstract class BinaryClassifier<L extends Label = Label, S extends object = object> extends Classifier<L, S> {
  protected override get mostClasses(): number {
    return 2;
  }

  protected abstract override margin(row: Row): number;

  protected margins(row: Row, out: number): void {
    const half = (this.labels.sign(0) * this.margin(row)) / 2;
    heap.f64.set([half, -half], out >> 3);
  }

  protected override targetOf(index: number): number {
    return this.labels.sign(index);
  }
}
