// What a kernel extreme learning machine and its bagged form share.
import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import { Kernel } from "../kernel/kernel.js";
import type { SupportVectors } from "../kernel/support-vectors.js";
import { copy, read, release, requireMemory, scratch, scratchMark, write } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { factorize } from "./ridge.js";

export const kernelElmOptions = {
  C: positive(256, "The paper's lambda: a larger one fits the rows more closely."),
  gamma: positive(1 / 16, "As in exp(-gamma * squared distance); 1 over the paper's sigma."),
};

/** A sum of Gaussian kernels for each class, whose coefficients are the planes of `stored`. Two classes need one sum. */
export abstract class KernelElm<L extends Label, S extends typeof kernelElmOptions> extends Classifier<L, S> {
  abstract override readonly state: { stored: SupportVectors };
  protected override readonly intake = "sparse";
  private readonly settings = this.options as { readonly C: number; readonly gamma: number };
  protected readonly kernel = new Kernel({ gamma: this.settings.gamma });

  protected get outputs(): number {
    return this.labels.count > 2 ? this.labels.count : 1;
  }

  /** For each class that has rows, their indices. */
  protected rowsByClass(sample: Sample): number[][] {
    const byClass = this.labels.classes.map((): number[] => []);
    for (let i = 0; i < sample.count; i++) byClass[read(sample.targets, i)].push(i);
    return byClass.filter((rows) => rows.length > 0);
  }

  /**
   * Solves (K + diag(1 / (C weight))) A = Y, the symmetric form of Eq. 16 and 22, for some rows of a sample, which it
   * puts in `stored`. Returns scratch that holds a run of coefficients for each output.
   */
  protected solve(sample: Sample, indices: number[], stored: SupportVectors, weightOf: (i: number) => number): number {
    const n = indices.length;
    requireMemory(8 * n * n, `The kernel matrix of ${n} rows`, "Fit on fewer rows, or use an online kernel learner.");
    const coefficients = scratch(this.outputs * n);
    const matrix = scratch(n * n);
    const mark = scratchMark();
    for (const [slot, i] of indices.entries()) {
      if (slot < stored.count) stored.set(slot, sample.rows[i]);
      else stored.add(sample.rows[i]);
      release(mark);
    }
    factorize(matrix, n, () => {
      for (const [slot, i] of indices.entries()) {
        copy(matrix + 8 * slot * n, this.kernel.against(stored, sample.rows[i]), slot);
        write(matrix, slot * n + slot, 1 + Math.min(1 / (this.settings.C * weightOf(i)), 1e200));
        release(mark);
      }
    });
    for (let output = 0; output < this.outputs; output++) {
      const column = coefficients + 8 * output * n;
      for (const [slot, i] of indices.entries()) {
        const index = read(sample.targets, i);
        write(column, slot, this.outputs === 1 ? this.labels.sign(index) : index === output ? 1 : -1);
      }
      algebra.choleskySolve(matrix, n, column);
    }
    return coefficients;
  }

  /** Writes the `outputs` values for a row's kernel values. */
  protected combine(kernels: number, out: number): void {
    const { stored } = this.state;
    for (let i = 0; i < this.outputs; i++) write(out, i, core.dot(stored.plane(i), kernels, stored.count));
  }

  protected margins(row: Row, out: number): void {
    this.combine(this.kernel.against(this.state.stored, row), out);
  }

  protected override margin(row: Row): number {
    const out = scratch(1);
    this.margins(row, out);
    return read(out, 0);
  }
}
