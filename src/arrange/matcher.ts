import type { Block } from "../core/data.js";
import { Model } from "../core/model.js";
import { choice, optional, positive, type Resolved } from "../core/options.js";
import { DataError } from "../errors.js";
import { call, read, requireMemory, scratch, write, zeros } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { notFitted, type Points, stagePoints } from "./points.js";

export const matcherOptions = {
  kernel: choice(["gaussian", "precomputed"], "With precomputed, each set is given as its own kernel matrix."),
  gamma: optional(positive(1, "The kernel is exp(-gamma * squared distance). By default 1 over each set's median.")),
};

/** The matrices that a matcher holds at once. */
const MATRICES = 12;

function gaussianKernel({ values, count, width }: Points, gamma: number | undefined): number {
  const kernel = zeros(count * count);
  const squares = new Float64Array((count * (count - 1)) / 2);
  const eachPair = (visit: (i: number, j: number, pair: number) => void): void => {
    for (let i = 0, pair = 0; i < count; i++) for (let j = 0; j < i; j++) visit(i, j, pair++);
  };
  eachPair((i, j, pair) => {
    squares[pair] = core.squaredDistance(values + 8 * i * width, values + 8 * j * width, width);
  });
  // Repeated rows are left out of the median, which would otherwise be 0 when they are many.
  const sorted = squares.filter((square) => square > 0).sort();
  const scale = gamma ? 1 / gamma : (sorted[sorted.length >> 1] ?? 1);
  eachPair((i, j, pair) => {
    const value = core.exp(-squares[pair] / scale);
    write(kernel, i * count + j, value);
    write(kernel, j * count + i, value);
  });
  algebra.addDiagonal(kernel, count, 1);
  return kernel;
}

/** Checks a given kernel matrix, and scales it to a unit diagonal, since the two kernels must share a scale. */
function givenKernel({ values, count, width }: Points): number {
  const refuse = (problem: string): never => {
    throw new DataError("INVALID_ROW", `A precomputed kernel must be ${problem}.`);
  };
  if (width !== count) refuse(`square, not ${count} by ${width}`);
  const roots = Float64Array.from({ length: count }, (_, i) => Math.sqrt(read(values, i * count + i)));
  const kernel = scratch(count * count);
  for (let i = 0; i < count; i++) {
    if (!(roots[i] > 0)) refuse(`above 0 on its diagonal, unlike row ${i}`);
    for (let j = 0; j <= i; j++) {
      const [value, mirrored] = [i * count + j, j * count + i].map((cell) => read(values, cell) / roots[i] / roots[j]);
      if (!(Math.abs(value) <= 1.001))
        refuse(`positive semidefinite, but row ${i}, column ${j} outweighs the diagonal`);
      if (!(Math.abs(value - mirrored) <= 1e-6)) refuse(`symmetric, unlike row ${i}, column ${j}`);
      write(kernel, i * count + j, value);
      write(kernel, j * count + i, value);
    }
  }
  return kernel;
}

/** Pairs the objects of two sets, knowing only how alike the objects within each set are. */
export abstract class Matcher<S extends typeof matcherOptions> extends Model<S> {
  abstract override readonly state: { matching: Int32Array };

  /** Fills `state` from the two kernel matrices, which it may overwrite. */
  protected abstract match(first: number, second: number, count: number): void;

  /** Pairs the rows of two blocks of one length, which may differ in width. Refused blocks change nothing. */
  fit(first: Block, second: Block): this {
    const { kernel, gamma } = this.options as Resolved<typeof matcherOptions>;
    call(() => {
      const sets = [first, second].map((block) => stagePoints(this.name, block));
      const [{ count }, other] = sets;
      if (other.count !== count) {
        const problem = `The first set has ${count} rows and the second ${other.count}.`;
        throw new DataError("INVALID_ROW", `${problem} Give both the same number.`);
      }
      requireMemory(8 * MATRICES * count * count, `${this.name} on ${count} objects`, "Match a few hundred at a time.");
      const [K, L] = sets.map((set) => (kernel === "precomputed" ? givenKernel(set) : gaussianKernel(set, gamma)));
      this.match(K, L, count);
    });
    return this;
  }

  /** For each row of the first set, the index of its partner in the second. Every index appears once. */
  matching(): Int32Array {
    if (this.state.matching.length === 0) throw notFitted(this.name);
    return this.state.matching.slice();
  }
}
