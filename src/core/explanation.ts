// What a linear model says of itself: its weights, or their products with one row, by feature name.
import { read, readInt } from "../wasm/memory.js";
import type { Label } from "./labels.js";
import type { Row } from "./row.js";

/** The weights of a linear model. */
export interface FeatureWeights {
  /** The class that positive weights speak for; absent for a regressor. */
  label?: Label;
  intercept: number;
  /** An object without a prototype, from feature name to weight. A column without a name is `x[index]`. */
  weights: Record<string, number>;
}

/** One prediction of a linear model, as a sum. */
export interface Explanation {
  /** The class whose margin is explained; absent for a regressor. */
  label?: Label;
  /** The prediction or the margin: the intercept plus all the contributions. */
  value: number;
  intercept: number;
  /** An object without a prototype, from feature name to its weight times its value. Zeros are left out. */
  contributions: Record<string, number>;
}

/** A linear function, term by term. Wrappers rescale and add these on the way out. */
export class Terms {
  label: Label | undefined = undefined;
  intercept = 0;
  /** By name, or by column where there is none: naming each of a wide model's columns would cost more than learning it. */
  private readonly terms = new Map<string | number, number>();
  /** What all the terms are yet to be multiplied by. */
  private factor = 1;

  /** Reads the head at a pointer: its weights, or with a row their products with it. */
  read(head: number, width: number, names: readonly string[], row: Row | undefined): this {
    this.intercept = read(head, 0);
    for (let i = 0; i < (row ? row.count : width); i++) {
      const column = row?.indices ? readInt(row.indices, i) : i;
      const term = column < width ? read(head, column + 1) * (row ? read(row.values, i) : 1) : 0;
      if (term !== 0 || (!row && names[column] !== undefined)) this.addTerm(names[column] ?? column, term);
    }
    return this;
  }

  private addTerm(name: string | number, term: number): void {
    this.terms.set(name, (this.terms.get(name) ?? 0) + term);
  }

  /** Becomes `factor` times itself, plus `shift`. */
  scale(factor: number, shift = 0): this {
    this.intercept = factor * this.intercept + shift;
    this.factor *= factor;
    return this;
  }

  add(other: Terms): this {
    this.intercept += other.intercept;
    for (const [name, term] of this.terms) this.terms.set(name, this.factor * term);
    this.factor = 1;
    for (const [name, term] of other.terms) this.addTerm(name, other.factor * term);
    return this;
  }

  /** The names and terms, largest magnitude first; at most `most` of them. */
  ranked(most: number = this.terms.size): [name: string, term: number][] {
    const { terms, factor } = this;
    const sizes = new Float64Array(terms.size);
    let count = 0;
    terms.forEach((term) => {
      sizes[count++] = Math.abs(term);
    });
    const least = most < count ? sizes.sort()[count - most] : 0;
    const kept: [string, number][] = [];
    terms.forEach((term, name) => {
      if (Math.abs(term) >= least) kept.push([typeof name === "number" ? `x[${name}]` : name, factor * term + 0]);
    });
    return kept.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1])).slice(0, most);
  }

  toWeights(): FeatureWeights {
    const { label, intercept } = this;
    const weights = Object.setPrototypeOf(Object.fromEntries(this.ranked()), null);
    return { ...(label !== undefined && { label }), intercept, weights };
  }

  toExplanation(): Explanation {
    const { weights, ...rest } = this.toWeights();
    const value = Object.values(weights).reduce((sum, term) => sum + term, this.intercept);
    return { ...rest, value, contributions: weights };
  }
}
