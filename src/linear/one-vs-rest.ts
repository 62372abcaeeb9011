import { Classifier } from "../core/classifier.js";
import type { Terms } from "../core/explanation.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyClassifier, classifierOption } from "../core/wrapping.js";
import { write } from "../wasm/memory.js";
import { ArowClassifier } from "./arow-classifier.js";

const options = {
  model: classifierOption("The untrained classifier to copy for each class. By default ArowClassifier."),
};

/**
 * Gives each class its own copy of a classifier of two classes, and predicts the class with the largest margin. A class
 * that arrives late starts from an untrained copy. A row costs that of the classifier, times the classes.
 *
 * Rifkin and Klautau, "In Defense of One-Vs-All Classification".
 *
 * @example
 * ```js
 * import { ArowClassifier, OneVsRest } from "freshet-ml";
 * const model = new OneVsRest({ model: new ArowClassifier() });
 * model.learnMany([[1, 0], [0, 1], [-1, -1]], ["a", "b", "c"]);
 * model.predict([-2, -2]); // "c"
 * ```
 */
export class OneVsRest<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "OneVsRest",
    task: "multiclass",
    summary: "Gives each class its own copy of a classifier of two classes.",
    citation: 'Rifkin and Klautau, "In Defense of One-Vs-All Classification"',
    options,
    uses: [ArowClassifier],
  };

  private readonly template: AnyClassifier = this.options.model ?? new ArowClassifier();
  readonly state = { members: [] as AnyClassifier[] };
  override readonly weighted = this.template.weighted;
  protected override readonly intake = "raw";

  /** The member that has seen every row, and so refuses whatever any would. */
  private get eldest(): AnyClassifier {
    return this.state.members[0] ?? this.template;
  }

  override get width(): number {
    return this.eldest.width;
  }

  override get rowsMayGrow(): boolean {
    return this.template.rowsMayGrow;
  }

  override admit(row: Row): void {
    this.eldest.admit(row);
  }

  override admitToLearn(row: Row): void {
    this.eldest.admitToLearn(row);
  }

  override admitTarget(y: unknown, pending?: Set<Label>): void {
    if (this.rows === 0) this.template.admitTarget(true);
    super.admitTarget(y, pending);
  }

  protected override resizeClasses(count: number): void {
    const { members } = this.state;
    while (members.length < count) members.push(this.template.clone());
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { members } = this.state;
    for (let i = 0; i < members.length; i++) members[i].learnRow(row, i === target, weight);
  }

  protected margins(row: Row, out: number): void {
    const { members } = this.state;
    for (let i = 0; i < members.length; i++) write(out, i, members[i].forecast(row, false).value);
  }

  protected override headTerms(index: number, names: readonly string[], row: Row | undefined): Terms | undefined {
    const { members } = this.state;
    const terms = (members[index] ?? this.template).linearTerms(names, row);
    if (members.length !== 2) return members.length === 1 ? terms?.scale(0) : terms;
    // The margin between two classes is the difference of their members' margins.
    const second = members[1].linearTerms(names, row);
    return second && terms?.add(second.scale(-1)).scale(this.labels.sign(0));
  }

  override flush(): void {
    for (const member of this.state.members) member.flush?.();
  }
}
