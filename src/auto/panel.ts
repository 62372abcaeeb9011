import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { RowWindow } from "../neighbors/row-window.js";
import { Forest } from "../trees/forest.js";
import { copy, heap, read, write } from "../wasm/memory.js";
import { core, tree } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ChangeWatch } from "./change-watch.js";
import type { Desk } from "./expert.js";
import { LastRow } from "./last-row.js";
import { LocalExpert } from "./local-expert.js";
import { SmoothExpert } from "./smooth-expert.js";
import { TableView } from "./table-view.js";
import { TargetRange } from "./target-range.js";
import { TrendExpert } from "./trend-expert.js";
import { WideExpert } from "./wide-expert.js";

/** Where each expert's opinions begin. Those before TIMELESS do not depend on the order of the rows. */
export const SEATS = { usual: 0, forest: 1, local: 3, smooth: 5, wide: 8, recent: 10, trend: 11 } as const;
export const TIMELESS = 10;
export const OPINIONS = 15;

/** The experts of an automatic learner, and the window that they share. */
export class Panel extends Part implements Desk {
  readonly state;
  readonly window: RowWindow;
  /** The forest gives a sharp opinion and a smooth one. */
  private readonly smoothings = Vector.of([0.05, 8]);
  /** The row in hand: its values, its two views and the opinions of it. `learn` reuses what `consult` worked out. */
  private readonly inHand = new LastRow();
  private readonly views = new Vector();
  private readonly said = new Vector();
  private strange = false;

  constructor({ effort, seed }: { effort: number; seed: number }, classifying: boolean, firstHashed: number) {
    super();
    const window = new RowWindow(32 * Math.round(128 * effort));
    this.window = window;
    this.state = {
      window,
      table: new TableView(window, firstHashed),
      forest: new Forest(window, {
        members: Math.round((classifying ? 8 : 6) * effort) + 2,
        splitRisk: classifying ? 0.4 : 0.9,
        seed,
      }),
      smooth: new SmoothExpert(this, 32 * Math.round(2 * Math.sqrt(effort)), seed),
      local: new LocalExpert(this),
      trend: new TrendExpert(this),
      wide: new WideExpert(this, Math.round(24e6 * effort)),
      classes: 0,
      range: new TargetRange(),
      watch: new ChangeWatch(),
      /** How many rows of each class it has learnt. */
      totals: [] as number[],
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
    return this.state.range.state.centre;
  }

  get deviation(): number {
    return this.state.range.state.deviation;
  }

  /** Whether to tune on the next row what changes only slowly. Past the first few thousand, one row in four is enough. */
  get tunesNow(): boolean {
    return this.state.rows < 3000 || Math.imul(this.state.rows, 0x9e3779b1) >>> 30 === 0;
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
    while (this.state.totals.length < count) this.state.totals.push(0);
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
    const { classes } = this;
    const { forest, smooth, trend, wide } = this.state;
    const size = Math.max(classes, 1);
    this.inHand.clear();
    this.takeInHand(row);
    this.said.resize(OPINIONS * size);
    const out = this.said.ptr;
    const seat = (index: number): number => out + 8 * size * index;
    if (!classes) write(out, 0, this.centre);
    for (let k = 0; k < classes; k++) write(out, k, this.state.totals[k] / this.state.rows);
    forest.consult(seat(SEATS.forest), this.bent, classes, this.smoothings);
    tree.logShares(out, classes, 0.5 / this.state.rows);
    tree.logShares(seat(SEATS.forest), 2 * classes, 0.02 / size);
    this.state.local.consult(seat(SEATS.local), seat(SEATS.recent));
    smooth.consult(seat(SEATS.smooth));
    trend.consult(seat(SEATS.trend));
    if (wide.isAwake) wide.consult(seat(SEATS.wide), row);
    else if (classes) heap.u8.fill(0, seat(SEATS.wide), seat(SEATS.recent));
    else copy(seat(SEATS.wide), seat(SEATS.forest), 2);
    this.inHand.set(row);
    return out;
  }

  /** Makes room for a row that is about to be learnt, and returns whether it has entries that the window cannot hold. */
  admit(row: Row): boolean {
    const { width } = this.window;
    const overflows = this.state.table.admit(row);
    if (this.window.width > width || this.state.rows === 0) this.resize();
    return overflows;
  }

  /** The Brier score of an opinion, which this overwrites; or its absolute error. */
  private lossOf(seat: number, target: number): number {
    const { classes } = this;
    if (!classes) return Math.abs(this.said.get(seat) - target);
    const shares = this.said.ptr + 8 * seat * classes;
    core.softmax(shares, classes);
    return 1 - 2 * read(shares, target) + core.dot(shares, shares, classes);
  }

  /** Learns an admitted row. `error` is the recent mean squared error, in the target or in the class indicators. */
  learn(row: Row, overflows: boolean, given: number, error: number): void {
    const { state, window, classes } = this;
    const { forest, local, smooth, trend, wide } = state;
    const target = classes ? given : state.range.tame(given, state.rows);
    let age = 0;
    if (state.rows > 0) {
      this.consult(row);
      smooth.teach(target);
      trend.teach(target);
      if (this.tunesNow) local.teach(target);
      // Where targets come in runs, recent rows win for that reason alone, and old ones may be needed again.
      const lead = trend.isPersistent ? 0 : this.lossOf(SEATS.local, target) - this.lossOf(SEATS.recent, target);
      age = state.watch.update(this.lossOf(SEATS.forest + 1, target), lead);
    } else {
      this.takeInHand(row);
    }
    this.inHand.clear();
    state.rows++;
    if (classes) state.totals[target]++;
    if (overflows || wide.isAwake) wide.teach(row, target);
    const refitted = window.add(this.views.ptr, this.bent, this.strange, target, classes);
    if (age > 0) {
      window.keepLatest(Math.min(age, window.count));
      local.forget();
    }
    if (refitted || age > 0) {
      this.refit(error);
    } else {
      forest.learn(this.bent, classes);
      if (state.rows % 8 === 0) this.weighColumns();
    }
    trend.follow(target);
  }

  private refit(error: number): void {
    const { state, window, classes } = this;
    if (!classes) state.range.refit(window);
    let variance = classes ? 1 : this.deviation * this.deviation;
    for (const total of state.totals) variance -= (total * total) / (state.rows * state.rows);
    window.scale(this.straight, this.bent, this.views.ptr);
    state.forest.plant(classes);
    this.weighColumns();
    state.smooth.refit(error > 0 && window.count >= 8 ? variance / error - 0.5 : 1);
  }
}
