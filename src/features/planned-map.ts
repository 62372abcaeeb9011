import { FeatureMap } from "../core/feature-map.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import { copyOut, heap, scratch } from "../wasm/memory.js";
import { medianGamma } from "./median-gamma.js";
import type { Gamma } from "./options.js";
import type { Projection } from "./projection.js";

/** How a map computes its outputs: all that follows from its seed, its options and its state. */
export interface Plan {
  /** A dense first step, which a block of rows takes together. */
  readonly projection?: Projection;
  /** Writes the outputs, and may spoil the `SLACK` values after them. `projected` is the row after `projection`. */
  write(out: number, row: Row, projected: number): void;
}

/** How far a vector store may run past the end of an array, in values. */
export const SLACK = 4;

export function runPlan(plan: Plan, out: number, row: Row): void {
  plan.write(out, row, plan.projection?.project(row) ?? 0);
}

/** Turns a plan that writes `pairs` real parts and then the imaginary ones into one that puts them side by side. */
export function interleaved(plan: Plan, pairs: number): Plan {
  const write = (out: number, row: Row, projected: number): void => {
    plan.write(out, row, projected);
    const planes = copyOut(out, 2 * pairs);
    for (let k = 0; k < 2 * pairs; k++) heap.f64[(out >> 3) + k] = planes[(k >> 1) + (k & 1) * pairs];
  };
  return { projection: plan.projection, write };
}

/** A feature map that saves only what it needs to make its plan again. */
export abstract class PlannedMap<S extends object = object> extends FeatureMap<S> {
  private madePlan: Plan | undefined = undefined;

  /** Runs once, when the width is known and the map is fitted. */
  protected abstract makePlan(): Plan;

  /** The row that the plan is given. */
  protected prepare(row: Row): Row {
    return row;
  }

  protected outputWidth(_inputWidth: number): number {
    return Reflect.get(this.options, "components") as number;
  }

  override restored(): void {
    this.madePlan = undefined;
  }

  private get plan(): Plan {
    this.madePlan ??= this.makePlan();
    return this.madePlan;
  }

  private finish(row: Row, projected: number): Row {
    const width = this.outputWidth(this.width);
    const out = scratch(width + SLACK);
    this.plan.write(out, row, projected);
    return this.output.setDense(out, width);
  }

  protected apply(row: Row): Row {
    const prepared = this.prepare(row);
    return this.finish(prepared, this.plan.projection?.project(prepared) ?? 0);
  }

  protected override applyMany(rows: readonly Row[]): (index: number) => Row {
    const prepared = rows.map((row) => this.prepare(row));
    const projected = this.plan.projection?.projectMany(prepared);
    return (index) => this.finish(prepared[index], projected?.(index) ?? 0);
  }
}

/** A map with the options `gamma` and `warmup`. It is fitted on a sample if `gamma` is "auto" or if it has `fitRest`. */
export abstract class KernelMap<S extends object = object> extends PlannedMap<S> {
  abstract override readonly state: { gamma: number };

  /** Fits whatever the map has beside `gamma`, which is known by then. */
  protected fitRest?(sample: Sample, y: ArrayLike<Label> | undefined): void;

  private readonly given = this.options as { readonly gamma?: Gamma; readonly warmup?: number; kernel?: string };

  protected override readonly fitSample =
    this.given.gamma === "auto" || this.fitRest
      ? (sample: Sample, y: ArrayLike<Label> | undefined): void => {
          if (this.given.gamma === "auto") this.state.gamma = medianGamma(sample.rows, this.given.kernel);
          this.fitRest?.(sample, y);
        }
      : undefined;

  /** The `gamma` in use; 0 while it is yet to be fitted. */
  get gamma(): number {
    return typeof this.given.gamma === "number" ? this.given.gamma : this.state.gamma;
  }

  override get warmup(): number {
    return this.given.warmup ?? 0;
  }
}
