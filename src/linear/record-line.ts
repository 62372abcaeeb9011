// An encoder, a standard scaler and a first-order learner, run on a record with one call to the module.
import type { Forecast } from "../core/forecast.js";
import { levelOfNumber } from "../core/guard.js";
import type { Label } from "../core/labels.js";
import { lane, sparseLane } from "../core/lane.js";
import type { AnyLearner, Shortcut } from "../core/learner.js";
import type { Row } from "../core/row.js";
import type { AnyTransformer } from "../core/transformer.js";
import type { RecordEncoder } from "../preprocessing/record-encoder.js";
import type { StandardScaler } from "../preprocessing/standard-scaler.js";
import { scratch } from "../wasm/memory.js";
import { linear } from "../wasm/modules.js";
import type { Vector } from "../wasm/store.js";
import type { Table } from "../wasm/table.js";

/** The update rules of assembly/learn/standardized.ts. */
export const RULES = { logistic: 0, hinge: 1, insensitive: 2 } as const;

export interface FirstOrderLearner extends AnyLearner {
  /** `squares` is AdaGrad's. */
  readonly state: { heads: Table; squares?: Table };
  /** What the learner says when its heads have these margins. */
  forecastByMargins(margins: number, row: Row, detail: boolean): Forecast;
}

class RecordLine implements Shortcut {
  /** No standardised value or indicator has a higher level. */
  private readonly level: number;

  constructor(
    private readonly encoder: RecordEncoder,
    private readonly scaler: StandardScaler,
    private readonly learner: FirstOrderLearner,
    private readonly rule: number,
    private readonly settings: Vector,
  ) {
    this.level = levelOfNumber(Math.max(scaler.clip, 1));
  }

  /** Whether the scaler and the learner have room for all the encoder's columns. */
  private get isSettled(): boolean {
    const { columns } = this.encoder.state;
    return columns <= this.scaler.width && this.learner.rows > 0 && columns < this.learner.state.heads.columns;
  }

  admits(row: Row): boolean {
    return this.isSettled && this.encoder.hasKnownNumbers(row);
  }

  /** Encodes a record into the lane, unless some stage would have to grow or to hash. */
  private encode(row: Row): boolean {
    return this.isSettled && this.encoder.encodeKnown(row, this.scaler.state.moments.width);
  }

  forecast(row: Row, detail: boolean): Forecast | undefined {
    if (!this.encode(row)) return undefined;
    const { scaler, learner } = this;
    const { ptr, stride, rows } = learner.state.heads;
    const { values, indices, numbers, count } = sparseLane;
    const margins = scratch(rows);
    const moments = scaler.state.moments.ptr;
    linear.standardizedMargins(margins, ptr, stride, rows, moments, scaler.clip, values, indices, numbers, count);
    return learner.forecastByMargins(margins, row, detail);
  }

  learn(row: Row, y: Label): boolean {
    const { encoder, scaler, learner } = this;
    if (!this.encode(row) || !learner.openLane(y, this.level)) return false;
    const { heads, squares } = learner.state;
    encoder.countRow();
    const level = linear.learnStandardized(
      this.rule,
      this.settings.ptr,
      heads.ptr,
      squares ? squares.ptr : 0,
      heads.stride,
      heads.rows,
      scratch(heads.rows),
      scaler.state.moments.ptr,
      +scaler.countRow(),
      scaler.clip,
      sparseLane.values,
      sparseLane.indices,
      sparseLane.numbers,
      lane.offsets,
      lane.targets,
    );
    learner.closeLane(level);
    return true;
  }
}

/** The shortcut for a learner behind these stages, if they are an encoder and a standard scaler. */
export function recordLine(
  stages: readonly AnyTransformer[],
  learner: FirstOrderLearner,
  rule: number,
  settings: Vector,
): Shortcut | undefined {
  // They are told by name, so that an app with only the learner bundles neither.
  if (stages.map(({ name }) => name).join() !== "RecordEncoder,StandardScaler") return undefined;
  const [encoder, scaler] = stages as unknown as [RecordEncoder, StandardScaler];
  return new RecordLine(encoder, scaler, learner, rule, settings);
}
