import { Classifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import { type Row, stage } from "../core/row.js";
import { type AnyClassifier, withPositive } from "../core/wrapping.js";
import { call, write } from "../wasm/memory.js";

/** A classifier that passes rows and labels, as they are, to one or more copies of another. */
export abstract class WrappingClassifier<L extends Label, S extends object> extends Classifier<L, S> {
  protected override readonly intake = "raw";

  constructor(given?: ConstructorParameters<typeof Classifier<L, S>>[0] | AnyClassifier) {
    super(withPositive(given) as undefined);
  }

  /** The copies, of which the first answers unless `forecast` is replaced. */
  protected abstract get inner(): readonly AnyClassifier[];

  override get width(): number {
    return this.inner[0].width;
  }

  override get rowsMayGrow(): boolean {
    return this.inner[0].rowsMayGrow;
  }

  override get outliers(): number {
    return super.outliers + this.inner[0].outliers;
  }

  /** A copy of the template that knows the labels so far, so that it refuses the same ones as its elders. */
  protected copyOf(template: AnyClassifier): AnyClassifier {
    const model = template.clone();
    call(() => {
      for (const label of this.labels.classes) {
        model.admitTarget(label);
        model.acceptTarget(label);
      }
    });
    return model;
  }

  override admit(row: Row): void {
    for (const model of this.inner) model.admit(row);
  }

  override admitToLearn(row: Row): void {
    for (const model of this.inner) model.admitToLearn(row);
  }

  override admitTarget(y: unknown, pending?: Set<Label>): void {
    if (this.labels.indexOf(y) >= 0 || pending?.has(y as Label)) return;
    this.inner[0].admitTarget(y, pending && new Set(pending));
    super.admitTarget(y, pending);
  }

  override acceptTarget(y: L): number {
    if (this.labels.indexOf(y) < 0) for (const model of this.inner) model.acceptTarget(y);
    return super.acceptTarget(y);
  }

  override forecast(row: Row, detail: boolean): Forecast {
    const { labels, outcome } = this;
    const [model] = this.inner;
    const said = model.forecast(row, detail);
    // The copy may have an opinion of its own on which class is positive; the wrapper's `positive` wins if it is set.
    if (labels.declared === undefined || said.classes.length !== 2) return said;
    const own = model.labels?.classes[model.labels.positiveIndex];
    if (own === labels.declared) return said;
    outcome.classes = said.classes;
    outcome.label = said.label;
    outcome.value = 0 - said.value;
    for (let index = 0; index < 2 && detail; index++) {
      outcome.margins[index] = said.margins[index];
      outcome.probabilities[index] = said.probabilities[index];
    }
    return outcome;
  }

  /** A copy's probability of the wrapper's class at `index`. */
  protected probabilityIn({ classes, probabilities }: Forecast, index: number): number {
    return probabilities[classes.indexOf(this.labels.classes[index])] ?? 0;
  }

  protected margins(row: Row, out: number): void {
    const { classes, margins } = this.inner[0].forecast(row, true);
    for (const [index, label] of this.labels.classes.entries()) write(out, index, margins[classes.indexOf(label)] ?? 0);
  }

  /** Shows an unlabelled row to copies that adapt to such rows. */
  override observe(x: Input): void {
    call(() => {
      const row = stage(x, this.staged);
      this.admit(row);
      this.observeRow(row);
    });
  }

  protected observeRow(row: Row): void {
    for (const model of this.inner) model.observe?.(row);
  }

  /** Has the copies learn the rows that they hold back. */
  override flush(): void {
    for (const model of this.inner) model.flush?.();
  }
}
