import type { Label } from "../core/labels.js";
import { choice, integer, optional, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { SupportVectors } from "../kernel/support-vectors.js";
import { copy, heap, read, release, requireMemory, scratch, scratchBytes, scratchMark, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";
import { KernelElm, kernelElmOptions } from "./kernel-elm.js";
import { chosen } from "./sampling.js";

const options = {
  ...kernelElmOptions,
  vote: choice(
    ["soft", "majority"],
    "Average the members' outputs, or count their votes and break ties by the average.",
  ),
  members: optional(integer(1, 1, 100_000, "By default the size of the largest class over that of the smallest.")),
  seed: seed(),
};

/**
 * Kernel ridge classifiers, each fitted to the whole of the smallest class and as many random rows of every other.
 * A member costs the cube of its rows. A prediction costs one kernel value for each distinct row that was drawn. Scale
 * the columns first.
 *
 * Raghuwanshi and Shukla, "Class Imbalance Learning Using UnderBagging Based Kernelized Extreme Learning Machine".
 *
 * @example
 * ```js
 * import { UnderBaggingKernelElmClassifier } from "freshet-ml";
 * const model = new UnderBaggingKernelElmClassifier({ gamma: 1 });
 * model.fit([[0], [1], [2], [3], [9]], ["ok", "ok", "ok", "ok", "fault"]).predict([8]); // "fault"
 * ```
 */
export class UnderBaggingKernelElmClassifier<const L extends Label = Label> extends KernelElm<L, typeof options> {
  static readonly spec: Spec = {
    name: "UnderBaggingKernelElmClassifier",
    task: "batch-multiclass",
    summary: "A vote of Gaussian kernel ridge classifiers, each fitted to a balanced random subset.",
    citation:
      'Raghuwanshi and Shukla, "Class Imbalance Learning Using UnderBagging Based Kernelized Extreme Learning Machine"',
    options,
  };

  /** The soft vote is one expansion, in `stored`. A majority vote also keeps each member's int32 slots and coefficients. */
  readonly state = { stored: new SupportVectors(), members: 0, slots: new Store(), coefficients: new Vector() };

  /** Algorithm 1, with exactly T members. */
  protected override fitSample(sample: Sample): void {
    const { state, outputs } = this;
    const byClass = this.rowsByClass(sample);
    const sizes = byClass.map((rows) => rows.length);
    const each = Math.min(...sizes);
    const size = each * byClass.length;
    const members = this.options.members ?? Math.ceil(Math.max(...sizes) / each);
    const kept = this.options.vote === "majority" ? members * size : 0;
    requireMemory(
      8 * kept * outputs,
      `A majority vote of ${members} members`,
      'Lower "members", or use the soft vote.',
    );
    state.members = members;
    state.slots.resizeBytes(4 * kept);
    state.coefficients.resize(kept * outputs);
    state.stored.growPlanes(outputs);
    const random = new Random(this.options.seed);
    const subset = new SupportVectors();
    const slotOf = new Int32Array(sample.count).fill(-1);
    const slots = scratchBytes(4 * size);
    for (let member = 0, mark = scratchMark(); member < members; member++, release(mark)) {
      const indices = byClass.flatMap((rows) => chosen(rows, each, random));
      const coefficients = this.solve(sample, indices, subset, () => 1);
      for (const i of indices) if (slotOf[i] < 0) slotOf[i] = state.stored.add(sample.rows[i]);
      heap.i32.set(
        indices.map((i) => slotOf[i]),
        slots >> 2,
      );
      for (let i = 0; i < outputs; i++)
        core.addRow(state.stored.plane(i), 1 / members, coefficients + 8 * i * size, slots, size);
      if (kept === 0) continue;
      const to = state.slots.ptr + 4 * member * size;
      heap.u8.copyWithin(to, slots, slots + 4 * size);
      copy(state.coefficients.ptr + 8 * member * size * outputs, coefficients, size * outputs);
    }
  }

  /** Eq. 23 and 24. The majority vote gives each output its share of the votes, plus less than half a vote for ties. */
  protected override combine(kernels: number, out: number): void {
    super.combine(kernels, out);
    if (this.options.vote === "soft") return;
    const { outputs } = this;
    const { members, slots, coefficients } = this.state;
    const size = slots.byteLength / 4 / members;
    const own = scratch(outputs);
    const votes = new Array<number>(outputs).fill(0);
    for (let member = 0; member < members; member++) {
      for (let i = 0; i < outputs; i++) {
        const run = coefficients.ptr + 8 * (member * outputs + i) * size;
        write(own, i, core.rowDot(kernels, run, slots.ptr + 4 * member * size, size));
      }
      votes[core.argMax(own, outputs)] += outputs === 1 ? Math.sign(read(own, 0)) : 1;
    }
    for (const [i, count] of votes.entries())
      write(out, i, (count + read(out, i) / (2 + 2 * Math.abs(read(out, i)))) / members);
  }
}
