import { heap, read, write } from "../wasm/memory.js";
import { tree } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Expert } from "./expert.js";
import { SharedHeads } from "./shared-heads.js";

/** It looks at this many leading columns at most. */
const COLUMNS = 24;
/** The inputs that come from earlier targets, and from each column. */
const LAGS = 4;
const VIEWS = 3;
/** The share that each row takes in a quick and in a slow moving average. */
const QUICK = 0.25;
const SLOW = 0.03;
/** The variance that each row adds to the weights of the steady filter, and of the nimble one. */
const CLASS_DRIFT = [0.001, 0.03];
const NUMBER_DRIFT = [0.00001, 0.003];

/**
 * Opinions that rest on the order of the rows: the last target, its moving average, and two Kalman filters whose weights
 * drift, one slowly and one fast. They see the recent targets, each column, and how it differs from its recent values.
 */
export class TrendExpert extends Expert {
  readonly state = {
    steady: new SharedHeads(),
    nimble: new SharedHeads(),
    /** The last value and the moving average of each column. */
    columns: new Vector(2 * COLUMNS),
    /** The moving share of each class. */
    shares: new Vector(),
    last: 0,
    before: 0,
    quick: 0,
    slow: 0,
    /** How far a target lies, on average, from the one before it and from an arbitrary one of the window. */
    step: 0,
    chance: 0,
    rows: 0,
  };

  private readonly filters = [this.state.steady, this.state.nimble];

  private get width(): number {
    return Math.min(this.desk.window.width, COLUMNS);
  }

  /** Whether a target tends to be like the one before. */
  get isPersistent(): boolean {
    return this.state.step < 0.75 * this.state.chance;
  }

  resize(): void {
    const { classes } = this.desk;
    const { shares, rows } = this.state;
    shares.resize(classes);
    for (const filter of this.filters) {
      if (rows === 0) filter.clear(classes ? 2 : 1);
      filter.resize(LAGS + VIEWS * this.width, classes, 1);
    }
  }

  private writeInputs(input: number): void {
    const { classes, straight, centre, deviation } = this.desk;
    const { columns, last, before, quick, slow } = this.state;
    const held = columns.ptr >> 3;
    const { f64 } = heap;
    const start = input >> 3;
    const lags = [before, quick, slow, centre];
    for (let i = 0; i < LAGS; i++)
      f64[start + i] = classes ? Number(last === i) : Math.min(Math.max((lags[i] - last) / deviation, -12), 12);
    for (let j = 0, at = start + LAGS, { width } = this; j < width; j++, at += VIEWS) {
      const value = f64[(straight >> 3) + j];
      f64[at] = 0.5 * value;
      f64[at + 1] = value - f64[held + 2 * j];
      f64[at + 2] = value - f64[held + 2 * j + 1];
    }
  }

  consult(out: number): void {
    const { opinionBytes, state } = this;
    const { classes, deviation } = this.desk;
    for (let i = 0; i < 2; i++) {
      this.writeInputs(this.filters[i].input());
      this.filters[i].consult(out + i * opinionBytes, classes);
      if (!classes) write(out, i, state.last + deviation * read(out, i));
    }
    if (!classes) {
      write(out, 2, state.last);
      write(out, 3, state.quick);
      return;
    }
    for (let k = 0; k < classes; k++) {
      write(out, 2 * classes + k, k === state.last ? 2 : 0);
      write(out, 3 * classes + k, state.shares.get(k));
    }
    tree.logShares(out + 3 * opinionBytes, classes, 0.04 / classes);
  }

  /** Learns the row that it was consulted on. */
  teach(target: number): void {
    const { classes, deviation } = this.desk;
    const { filters } = this;
    const { last } = this.state;
    for (let i = 0; i < 2; i++) {
      filters[i].teach(classes ? target : Math.min(Math.max((target - last) / deviation, -12), 12), classes);
      filters[i].wander((classes ? CLASS_DRIFT : NUMBER_DRIFT)[i]);
    }
  }

  /** Takes note of a row, as the latest. */
  follow(target: number): void {
    const { state } = this;
    const { classes, straight, window } = this.desk;
    const slow = Math.max(SLOW, 1 / ++state.rows);
    const held = state.columns.ptr >> 3;
    const shares = state.shares.ptr >> 3;
    const { f64 } = heap;
    for (let j = 0, { width } = this; j < width; j++) {
      f64[held + 2 * j] = f64[(straight >> 3) + j];
      f64[held + 2 * j + 1] += slow * (f64[held + 2 * j] - f64[held + 2 * j + 1]);
    }
    for (let k = 0; k < classes; k++) f64[shares + k] += slow * (Number(k === target) - f64[shares + k]);
    const other = window.state.targets.get((Math.imul(state.rows, 0x9e3779b1) >>> 8) % window.count);
    const apart = (from: number): number => (classes ? Number(from !== target) : Math.abs(from - target));
    const rate = 1 / Math.min(state.rows, 4000);
    if (state.rows > 1) state.step += rate * (apart(state.last) - state.step);
    state.chance += rate * (apart(other) - state.chance);
    state.before = state.rows === 1 ? target : state.last;
    state.last = target;
    state.quick += Math.max(QUICK, slow) * (target - state.quick);
    state.slow += slow * (target - state.slow);
  }
}
