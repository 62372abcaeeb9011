import { DataError, describe } from "../errors.js";
import { invalidOption, option, optional } from "./options.js";
import { Part } from "./part.js";

export type Label = string | number | boolean;

/** The most classes that one model may have. */
export const MAX_CLASSES = 10_000;

export function isLabel(value: unknown): value is Label {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

function isLabelSet(value: unknown): boolean {
  if (!Array.isArray(value) || value.length < 2 || value.length > MAX_CLASSES) return false;
  return (
    new Set(value).size === value.length && value.every((label) => isLabel(label) && typeof label === typeof value[0])
  );
}

export const labelOptions = {
  positive: optional(
    option<Label>(
      true,
      "a string, a finite number or a boolean",
      isLabel,
      "The positive one of two labels. By default true or 1, else the later in sort order.",
    ),
  ),
  classes: optional(
    option<readonly Label[]>(
      [],
      "two or more distinct labels of one type",
      isLabelSet,
      "All the labels; others are then refused, and of two the second is positive. By default they are found as they arrive.",
    ),
  ),
};

/** +1 for a label that is positive by custom, -1 for one that is negative, and 0 for the rest. */
function custom(label: Label): number {
  if (label === true || label === 1) return 1;
  return label === false || label === 0 || label === -1 ? -1 : 0;
}

/**
 * The classes of a stream, in order of arrival.
 *
 * With two classes a learner trains on `sign`, which never changes. Which class is positive may be unknown until the
 * second arrives; if the guess proves wrong, `orientation` becomes -1, and the learner's margins are negated on output.
 */
export class Labels<const L extends Label = Label> extends Part {
  readonly state = { classes: [] as L[], firstSign: -1, orientation: 1 };
  private readonly indices = new Map<Label, number>();
  /** The label that the options made positive. */
  readonly declared: Label | undefined;
  private readonly closed: boolean;

  constructor(
    private readonly owner: string,
    private readonly most: number,
    { positive, classes }: { readonly positive?: Label; readonly classes?: readonly Label[] },
  ) {
    super();
    if (classes && classes.length > most)
      throw invalidOption(owner, "classes", "must hold two labels; for more, use OneVsRest");
    if (classes && positive !== undefined && !classes.includes(positive))
      throw invalidOption(owner, "positive", 'must be one of "classes"');
    this.declared = positive ?? (classes?.length === 2 ? classes[1] : undefined);
    this.closed = classes !== undefined;
    for (const label of classes ?? []) this.add(label as L);
  }

  override restored(): void {
    this.indices.clear();
    for (const [index, label] of this.classes.entries()) this.indices.set(label, index);
  }

  get classes(): readonly L[] {
    return this.state.classes;
  }

  get count(): number {
    return this.state.classes.length;
  }

  /** +1 if the class with `sign` +1 is the positive one, else -1. */
  get orientation(): number {
    return this.state.orientation;
  }

  /** Whether it is known which side is positive. */
  get settled(): boolean {
    return this.count > 1 || (this.count === 1 && (this.declared !== undefined || custom(this.classes[0]) !== 0));
  }

  /** The index of the positive one of two classes. It is 1 while the only class is negative. */
  get positiveIndex(): number {
    return this.state.firstSign === this.state.orientation ? 0 : 1;
  }

  /** The target, -1 or +1, on which a learner of two classes trains for the class at `index`. */
  sign(index: number): number {
    return this.state.firstSign * (1 - 2 * +(index !== 0));
  }

  /** The index of a label, or -1. */
  indexOf(label: unknown): number {
    const { classes } = this.state;
    if (classes.length > 1) {
      // Arithmetic rather than a branch, which a processor would mispredict on every other label.
      const second = +(label === classes[1]);
      if (second | +(label === classes[0])) return second;
    }
    return this.indices.get(label as Label) ?? -1;
  }

  /** Throws unless `label` could be learnt after the new labels in `pending`, to which it adds a new one. */
  admit(label: unknown, pending?: Set<Label>): void {
    if (this.indexOf(label) >= 0 || pending?.has(label as Label)) return;
    const refuse = (problem: string): DataError =>
      new DataError("INVALID_LABEL", `The label ${describe(label)} ${problem}.`);
    if (!isLabel(label)) throw refuse("is not a string, a finite number or a boolean");
    if (this.closed) throw refuse('is not in the option "classes"');
    const count = this.count + (pending?.size ?? 0);
    const first = this.classes[0] ?? pending?.values().next().value;
    if (count > 0 && typeof label !== typeof first)
      throw refuse(`is a ${typeof label}, but earlier labels are like ${describe(first)}. Use one type`);
    if (count >= this.most) {
      const limit =
        this.most === 2
          ? "two classes. For more, wrap it in OneVsRest"
          : `at most ${this.most} classes. Is the target a number to regress, or an identifier?`;
      throw new DataError(
        "TOO_MANY_CLASSES",
        `The label ${describe(label)} is one too many: ${this.owner} takes ${limit}${this.most === 2 ? "." : ""}`,
      );
    }
    const { declared } = this;
    if (
      declared !== undefined &&
      (typeof label !== typeof declared || (count === 1 && this.most === 2 && first !== declared && label !== declared))
    ) {
      throw refuse(`leaves no place for the option "positive", which is ${describe(declared)}`);
    }
    pending?.add(label);
  }

  /** Adds an admitted, new label and returns its index. */
  add(label: L): number {
    const { state, declared } = this;
    const rank = (of: Label): number => (declared === undefined ? custom(of) : Number(of === declared));
    if (this.count === 0) state.firstSign = rank(label) > 0 ? 1 : -1;
    if (this.count === 1) {
      const first = state.classes[0];
      const firstIsPositive = rank(first) === rank(label) ? first > label : rank(first) > rank(label);
      state.orientation = firstIsPositive ? state.firstSign : -state.firstSign;
    }
    this.indices.set(label, this.count);
    return state.classes.push(label) - 1;
  }
}
