import { Part } from "../core/part.js";

/** How much of each of two classes has come, by the sign that a binary learner is given. */
export class ClassCounts extends Part {
  readonly state = { minus: 0, plus: 0 };

  add(sign: number, weight = 1): void {
    if (sign > 0) this.state.plus += weight;
    else this.state.minus += weight;
  }

  of(sign: number): number {
    return sign > 0 ? this.state.plus : this.state.minus;
  }

  /** The sign of the rare class; +1 on a tie. */
  get rare(): number {
    return this.state.plus <= this.state.minus ? 1 : -1;
  }
}
