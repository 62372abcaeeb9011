import { Part } from "../core/part.js";
import { copy, read, scratch, write } from "../wasm/memory.js";
import { auto, core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { OPINIONS, TIMELESS } from "./panel.js";

/** A stack weighs the first `seats` opinions, by a loss of which each row keeps `forgetting` when the next arrives. */
const STACKS = [
  { seats: TIMELESS, forgetting: 0.9995 },
  { seats: OPINIONS, forgetting: 0.999 },
  { seats: OPINIONS, forgetting: 0.97 },
];
const STACK_LENGTH = OPINIONS * (OPINIONS + 2);

/** The weights that the stacks start from, in the order of the panel's seats. */
const CLASS_START = [0, 0.2, 0.1, 0.1, 0.15, 0.15, 0.15, 0.15, 0.5, 0.2, 0, 0, 0, 0, 0];
const NUMBER_START = [0.3, 1, 1, 0.5, 1, 1, 1, 1, 0.5, 0.1, 0.2, 0.2, 0.2, 0.2, 0.2];

/**
 * Blends the panel's opinions. Three stacks learn weights for them: one that ignores the order of the rows, one with a
 * long memory and one with a short. Their verdicts are then mixed by recent loss. See assembly/learn/stack.ts.
 */
export class Jury extends Part {
  readonly state = { stacks: new Vector(STACKS.length * STACK_LENGTH), losses: Vector.of([0, 1, 2]) };
  private readonly priors: Vector[];
  /** What `deliberate` found, in scratch: each stack's verdict, and its share. */
  private verdicts = 0;
  private shares = 0;

  constructor(classifying: boolean) {
    super();
    const start = classifying ? CLASS_START : NUMBER_START.map((weight) => weight / 3);
    // Most streams have no order to profit by, so those experts need more evidence to gain weight.
    const precisions = start.map((weight, e) => (classifying ? (e < TIMELESS ? 7 : 40) : 1 / weight));
    this.priors = STACKS.map(({ seats }) => Vector.of([...start.slice(0, seats), ...precisions.slice(0, seats)]));
    const stacks = new Float64Array(STACKS.length * STACK_LENGTH);
    for (const [i, { seats }] of STACKS.entries()) stacks.set(start.slice(0, seats), i * STACK_LENGTH);
    this.state.stacks.assign(new Uint8Array(stacks.buffer));
  }

  /** Returns a pointer to the probability of each class, or to the number. Unless `ordered`, only the first stack counts. */
  deliberate(opinions: number, classes: number, ordered: boolean): number {
    const { stacks, losses } = this.state;
    const size = Math.max(classes, 1);
    this.verdicts = scratch(STACKS.length * size);
    for (let i = 0; i < STACKS.length; i++) {
      const weights = stacks.ptr + 8 * i * STACK_LENGTH;
      const verdict = this.verdicts + 8 * i * size;
      auto.blend(verdict, weights, opinions, STACKS[i].seats, size);
      if (classes) core.softmax(verdict, classes);
      else write(verdict, 0, read(verdict, 0) / core.sum(weights, STACKS[i].seats));
    }
    const out = scratch(size);
    this.shares = scratch(STACKS.length);
    core.scale(this.shares, -1, losses.ptr, STACKS.length);
    core.softmax(this.shares, STACKS.length);
    if (ordered) auto.blend(out, this.shares, this.verdicts, STACKS.length, size);
    else copy(out, this.verdicts, size);
    return out;
  }

  /** A pointer to the first stack's verdict in the last `deliberate`. */
  get timelessVerdict(): number {
    return this.verdicts;
  }

  private charge(stack: number, loss: number): void {
    const { losses } = this.state;
    losses.set(stack, 0.99 * losses.get(stack) + loss);
  }

  /** Follows `deliberate`, within the same call. */
  learnClass(opinions: number, classes: number, label: number): void {
    const work = scratch(2 * OPINIONS);
    for (let i = 0; i < STACKS.length; i++) {
      const { seats, forgetting } = STACKS[i];
      const stack = this.state.stacks.ptr + 8 * i * STACK_LENGTH;
      const verdict = this.verdicts + 8 * i * classes;
      this.charge(i, -core.log(read(verdict, label) + 1e-6));
      auto.stackClasses(stack, seats, this.priors[i].ptr, forgetting, opinions, classes, verdict, label, work);
    }
  }

  /** Follows `deliberate`, within the same call. `unit` is the size of a typical error. */
  learnNumber(opinions: number, target: number, unit: number): void {
    const errors = scratch(OPINIONS);
    for (let e = 0; e < OPINIONS; e++) write(errors, e, (read(opinions, e) - target) / unit);
    core.clamp(errors, OPINIONS, -1000, 1000);
    for (let i = 0; i < STACKS.length; i++) {
      const { seats, forgetting } = STACKS[i];
      const stack = this.state.stacks.ptr + 8 * i * STACK_LENGTH;
      const miss = Math.min(Math.abs(read(this.verdicts, i) - target) / unit, 1000);
      this.charge(i, Math.min(miss, 10));
      // Huber's weight: a large error counts by its size rather than by its square.
      auto.stackNumbers(stack, seats, this.priors[i].ptr, forgetting, errors, 1 / Math.max(miss, 1));
    }
  }
}
