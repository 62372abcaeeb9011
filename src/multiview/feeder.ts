import { invalidOption } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import { DataError } from "../errors.js";
import { copy } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import type { SubspaceOptions } from "./options.js";
import type { Rows } from "./subspace.js";

/** What learns from gathered rows. */
export interface Trainee {
  fit(rows: Rows): void;
  update(rows: Rows): void;
}

/** Checks rows against the views, and gathers them for the batch fit and then into chunks. */
export class Feeder extends Part {
  readonly state = { values: new Vector(), targets: new Vector(), isWarm: false };
  /** The sum of the views, if they were given. */
  readonly width: number | undefined;

  constructor(
    private readonly owner: string,
    private readonly options: SubspaceOptions & { readonly inputWidth?: number },
    private readonly trainee: Trainee,
  ) {
    super();
    this.width = options.views?.reduce((sum, width) => sum + width);
    if (this.width !== undefined && this.width !== (options.inputWidth ?? this.width))
      throw invalidOption(owner, "inputWidth", `must be the sum of "views", which is ${this.width}`);
  }

  /** Throws if a dense row is not as wide as the views. */
  admit(row: Row): void {
    if (row.indices !== 0 || row.width === (this.width ?? row.width)) return;
    const problem = `The row has width ${row.width}, but the views of ${this.owner} add up to ${this.width}.`;
    throw new DataError("WRONG_WIDTH", `${problem} Join the views into one row, in the order of "views".`);
  }

  /** About the memory of the model and of its largest update. */
  bytesFor(width: number, heads: number): number {
    const { components, warmup, chunkSize, views } = this.options;
    const rows = Math.max(warmup, chunkSize);
    const squares = (12 * (views?.length ?? 1) + 8 * heads) * (components + 1) * (components + 1);
    return 8 * (width * (3 * components + 5 * rows + heads) + 2 * rows * (heads + 3 * components) + squares);
  }

  /** Takes a dense row. So that the model can predict during its warm-up, it is fitted whenever the rows have doubled. */
  add(row: Row, target: number): void {
    const { values, targets, isWarm } = this.state;
    const count = targets.length + 1;
    values.resize(count * row.count);
    targets.resize(count);
    copy(values.ptr + 8 * (count - 1) * row.count, row.values, row.count);
    targets.set(count - 1, target);
    if (count >= (isWarm ? this.options.chunkSize : this.options.warmup)) this.flush();
    else if (!isWarm && (count & (count - 1)) === 0) this.trainee.fit(this.held);
  }

  private get held(): Rows {
    const { values, targets } = this.state;
    return { values: values.ptr, targets: targets.ptr, count: targets.length, width: values.length / targets.length };
  }

  /** Learns the rows that are held, which ends the warm-up. */
  flush(): void {
    const { state } = this;
    if (state.targets.length === 0) return;
    if (state.isWarm) this.trainee.update(this.held);
    else this.trainee.fit(this.held);
    state.isWarm = true;
    state.values.resize(0);
    state.targets.resize(0);
  }

  /** Takes a whole sample in place of the warm-up. */
  fit(sample: Sample): void {
    this.trainee.fit({ values: sample.dense(), targets: sample.targets, count: sample.count, width: sample.width });
    this.state.isWarm = true;
  }
}
