import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import { scratchBytes } from "../wasm/memory.js";
import { sketch } from "../wasm/modules.js";
import type { Store } from "../wasm/store.js";
import { powerOfTwo, sign, singles, TURN } from "./draws.js";

/** Phases, in turns, along blocks of orthogonal directions: the rows of H Z1 H Z2 H Z3, for random signs Z. */
export class OrthogonalProjection {
  private readonly total: number;
  private readonly signs: Store;
  private readonly radii: Store;
  /** If half a block is enough, the signs by which the last round folds the other half onto it. */
  private readonly folds: Store | undefined;

  /** The length of a block. Below 16, three rounds of signs would reach too few directions. */
  static sizeFor(width: number): number {
    return powerOfTwo(width, 16);
  }

  static bytesFor(width: number, count: number): number {
    return 24 * (count + OrthogonalProjection.sizeFor(width));
  }

  constructor(
    private readonly size: number,
    private readonly count: number,
    seed: number,
    radius: (random: number) => number,
  ) {
    const random = scratchRandom(seed, 0);
    this.total = Math.ceil(count / size) * size;
    this.signs = singles(size + 2 * this.total, () => sign(random) / Math.sqrt(size));
    this.radii = singles(count, () => radius(random) / TURN);
    this.folds = 2 * count <= size ? singles(size / 2, () => sign(random)) : undefined;
  }

  /** A pointer to the float32 phases of a dense row, in scratch. */
  project(row: Row): number {
    const { size, total } = this;
    const signs = this.signs.ptr;
    const x = scratchBytes(4 * size);
    const out = scratchBytes(4 * total);
    sketch.narrow(x, size, row.values, row.count, 1);
    // Unlike the paper's, the blocks share the first round, which only spreads the row over all the coordinates.
    sketch.hadamard(x, x, 0, signs, size, size);
    sketch.hadamard(out, x, 1, signs + 4 * size, total, size);
    const parts = this.folds ? 2 : 1;
    if (this.folds) sketch.foldHalves(out, this.folds.ptr, size / 2);
    sketch.hadamard(out, out, 0, signs + 4 * (size + total), total / parts, size / parts);
    sketch.scaleShift(out, this.count, this.radii.ptr, 0, 0);
    return out;
  }
}
