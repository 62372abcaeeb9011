import { fraction, integer } from "../core/options.js";
import { Part } from "../core/part.js";

export const balanceOptions = {
  ratio: fraction(1, "(0, 1]", "How many rows of a rare class to aim at, for each of the commonest."),
  forgetting: fraction(1, "(0, 1]", "What a class count keeps with each row; 0.999 follows a mix that changes."),
};

export const repeatsOption = integer(100, 1, 500, "The most times that a row is repeated, on average.");

/** How many rows of each class have come, by class index. */
export class ClassSizes extends Part {
  readonly state = { sizes: [] as number[] };

  constructor(private readonly settings: { readonly ratio: number; readonly forgetting: number }) {
    super();
  }

  add(index: number): void {
    const { sizes } = this.state;
    const { forgetting } = this.settings;
    while (sizes.length <= index) sizes.push(0);
    if (forgetting < 1) for (let i = 0; i < sizes.length; i++) sizes[i] *= forgetting;
    sizes[index]++;
  }

  /** How often to repeat a row of a class, on average, to bring it up to its ratio to the commonest. */
  surplus(index: number): number {
    const { sizes } = this.state;
    return Math.max((this.settings.ratio * Math.max(...sizes)) / sizes[index], 1);
  }

  /** The share of a class's rows to keep, to bring the rarest up to its ratio to that class. */
  quota(index: number): number {
    const { sizes } = this.state;
    // A class that has faded from the counts still counts as one row, or nothing would ever be learnt again.
    const rarest = sizes.reduce((least, size) => (size > 0 ? Math.min(least, Math.max(size, 1)) : least), Infinity);
    return Math.min(rarest / (this.settings.ratio * sizes[index]), 1);
  }
}
