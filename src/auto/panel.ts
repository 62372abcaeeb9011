import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { RowWindow } from "../neighbors/row-window.js";
import { Forest } from "../trees/forest.js";
import { core } from "../wasm/core.js";
import { copy, heap, scratch, write } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { tree } from "../wasm/tree.js";
import type { Desk } from "./expert.js";
import { LastRow } from "./last-row.js";
import { LocalExpert } from "./local-expert.js";
import { SmoothExpert } from "./smooth-expert.js";
import { TableView } from "./table-view.js";
import { TrendExpert } from "./trend-expert.js";
import { T } from "./tune.js";
import { WideExpert } from "./wide-expert.js";

/** Where each expert's opinions begin. Those before TIMELESS do not depend on the order of the rows. */
export const SEATS = { usual: 0, forest: 1, local: 3, smooth: 5, wide: 7, recent: 9, trend: 10 } as const;
export const TIMELESS = 9;
export const OPINIONS = 14;

/** The experts of an automatic learner, and the window that they share. */
export class Panel extends Part implements Desk {
  readonly state;
  readonly window: RowWindow;
  private readonly smoothings = Vector.of([T.s0 ?? 0.2, T.s1 ?? 8]);
  /** The row in hand: its values, its two views and the opinions of it. `learn` reuses what `consult` worked out. */
  private readonly inHand = new LastRow();
  private readonly views = new Vector();
  private readonly said = new Vector();
  private strange = false;

  constructor(effort: number, seed: number, firstHashed: number) {
    super();
    const root = Math.sqrt(effort);
    const window = new RowWindow(32 * Math.round(128 * effort));
    this.window = window;
    this.state = {
      window,
      table: new TableView(window, firstHashed),
      forest: new Forest(window, { members: Math.round((T.m ?? 10) * effort) + 2, splitRisk: T.risk ?? 0.5, seed }),
      smooth: new SmoothExpert(this, 32 * Math.round((T.ff ?? 4) * root), seed),
      local: new LocalExpert(this),
      trend: new TrendExpert(this),
      wide: new WideExpert(this, Math.round(24e6 * effort)),
      classes: 0,
      centre: 0,
      deviation: 1,
      rows: 0,
    };
  }

  override restored(): void {
    this.inHand.clear();
  }

  get classes(): number {
    return this.state.classes;
  }

  get straight(): number {
    return this.views.ptr + 8 * this.window.width;
  }

  get bent(): number {
    return this.views.ptr + 16 * this.window.width;
  }

  get metric(): number {
    return this.state.local.state.metric.ptr;
  }

  get centre(): number {
    return this.state.centre;
  }

  get deviation(): number {
    return this.state.deviation;
  }

  private resize(): void {
    const { smooth, trend, wide, forest, classes } = this.state;
    this.inHand.clear();
    forest.resizeClasses(classes);
    smooth.resize();
    trend.resize();
    if (wide.isAwake) wide.resize();
    this.weighColumns();
  }

  resizeClasses(count: number): void {
    this.state.classes = count;
    this.resize();
  }

  private weighColumns(): void {
    this.state.local.weigh(this.state.forest.state.importance);
  }

  private takeInHand(row: Row): void {
    this.views.resize(3 * this.window.width);
    this.state.table.write(this.views.ptr, row);
    this.strange = this.window.scale(this.straight, this.bent, this.views.ptr);
  }

  /** Returns a pointer to the opinions of a row, in the order of SEATS. Some row must have been learnt. */
  consult(row: Row): number {
    if (this.inHand.holds(row)) return this.said.ptr;
    const { classes, window } = this;
    const { forest, smooth, trend, wide } = this.state;
    const size = Math.max(classes, 1);
    this.inHand.clear();
    this.takeInHand(row);
    this.said.resize(OPINIONS * size);
    const out = this.said.ptr;
    const seat = (index: number): number => out + 8 * size * index;
    if (!classes) write(out, 0, this.centre);
    for (let k = 0; k < classes; k++) write(out, k, (window.state.tallies[k] ?? 0) / window.count);
    forest.consult(seat(SEATS.forest), this.bent, classes, this.smoothings);
    tree.logShares(out, classes, 0.5 / window.count);
    tree.logShares(seat(SEATS.forest), 2 * classes, (T.ft ?? 0.02) / size);
    this.state.local.consult(seat(SEATS.local), seat(SEATS.recent));
    smooth.consult(seat(SEATS.smooth));
    trend.consult(seat(SEATS.trend));
    if (wide.isAwake) wide.consult(seat(SEATS.wide), row);
    else if (classes) heap.u8.fill(0, seat(SEATS.wide), seat(SEATS.recent));
    else copy(seat(SEATS.wide), seat(SEATS.forest), 2);
    this.inHand.set(row);
    return out;
  }

  /** Makes room for a row that is about to be learnt. Call it before `consult` and `learn`. */
  admit(row: Row): boolean {
    const { width } = this.window;
    const overflows = this.state.table.admit(row);
    if (this.window.width > width || this.state.rows === 0) this.resize();
    return overflows;
  }

  /** Learns an admitted row. `error` is the mean squared error of late, of a number or of class indicators. */
  learn(row: Row, overflows: boolean, target: number, error: number): void {
    const { state, window, classes } = this;
    const { forest, smooth, trend, wide } = state;
    if (state.rows++ > 0) {
      this.consult(row);
      smooth.teach(target);
      trend.teach(target);
      state.local.teach(target);
    } else {
      this.takeInHand(row);
    }
    this.inHand.clear();
    if (overflows || wide.isAwake) wide.teach(row, target);
    if (window.add(this.views.ptr, this.bent, this.strange, target, classes)) {
      this.refit(error);
    } else {
      forest.learn(this.bent, classes);
      if (state.rows % (T.wev ?? 8) === 0) this.weighColumns();
    }
    trend.follow(target);
  }

  private refit(error: number): void {
    const { state, window, classes } = this;
    const { targets, tallies } = window.state;
    let variance = 1;
    for (const tally of tallies) variance -= (tally * tally) / (window.count * window.count);
    if (!classes) {
      state.centre = core.sum(targets.ptr, window.count) / window.count;
      const centres = scratch(window.count);
      heap.f64.fill(state.centre, centres >> 3, (centres >> 3) + window.count);
      variance = core.squaredDistance(targets.ptr, centres, window.count) / window.count;
      state.deviation = Math.max(Math.sqrt(variance), 1e-100);
    }
    window.scale(this.straight, this.bent, this.views.ptr);
    state.forest.plant(classes);
    this.weighColumns();
    state.smooth.refit(error > 0 && window.count >= 8 ? variance / error - (T.cl ?? 0.5) : 1);
  }
}
