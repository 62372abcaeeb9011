import type { AnyLearner, DataRecord, Label, Pipeline } from "../index.js";
import { GRID, type Plane } from "./messages.js";

const MOST_POINTS = 400;

/** Keeps the latest points of a source with two inputs, and asks a model about the plane that they lie in. */
export class PlaneSampler {
  private readonly points: [number, number, Label][] = [];
  private readonly low: number[];
  private readonly high: number[];

  /** The plane is the unit square until a point comes from the source. */
  constructor(
    private readonly axes: string[],
    private readonly labels: Label[],
  ) {
    this.low = axes.map(() => Number.POSITIVE_INFINITY);
    this.high = axes.map(() => Number.NEGATIVE_INFINITY);
  }

  private range(axis: number): [start: number, length: number] {
    const length = this.high[axis] - this.low[axis];
    return length > 0 ? [this.low[axis], length] : [Number.isFinite(length) ? this.low[axis] - 0.5 : 0, 1];
  }

  /** The record at a place in the plane, given in units of its side. */
  recordAt(...place: number[]): DataRecord {
    return Object.fromEntries(
      this.axes.map((name, axis) => [name, this.range(axis)[0] + place[axis] * this.range(axis)[1]]),
    );
  }

  /** Remembers a point. With `widen`, the plane grows to hold it. */
  see(record: DataRecord, label: Label, widen: boolean): void {
    const [x, y] = this.axes.map((name) => record[name]);
    if (typeof x !== "number" || typeof y !== "number") return;
    if (!this.labels.includes(label)) this.labels.push(label);
    if (this.points.push([x, y, label]) > MOST_POINTS) this.points.shift();
    for (const [axis, value] of widen ? [x, y].entries() : []) {
      this.low[axis] = Math.min(this.low[axis], value);
      this.high[axis] = Math.max(this.high[axis], value);
    }
  }

  sample(model: AnyLearner): Plane {
    const { labels } = this;
    const cells = new Int16Array(GRID * GRID).fill(-1);
    const confidence = new Float32Array(GRID * GRID);
    for (let cell = 0; cell < cells.length && model.rows > 0; cell++) {
      const chances = (model as Pipeline).predictProba(
        this.recordAt(((cell % GRID) + 0.5) / GRID, (Math.floor(cell / GRID) + 0.5) / GRID),
      );
      for (const [index, label] of labels.entries()) {
        if (!(chances[`${label}`] > confidence[cell])) continue;
        cells[cell] = index;
        confidence[cell] = chances[`${label}`];
      }
    }
    const unit = (value: number, axis: number): number => (value - this.range(axis)[0]) / this.range(axis)[1];
    return {
      labels,
      cells,
      confidence,
      points: this.points.map(([x, y, label]) => [unit(x, 0), unit(y, 1), labels.indexOf(label)]),
    };
  }
}
