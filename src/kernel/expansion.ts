import { integer, type Option } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { read, scratch, write } from "../wasm/memory.js";
import { core, kernels } from "../wasm/modules.js";
import { Kernel, type KernelSettings } from "./kernel.js";
import { SupportVectors } from "./support-vectors.js";

/** The planes: each term's coefficient, its kernel with itself, and what its owner keeps for an average. */
export const COEFFICIENT = 0;
export const SELF = 1;
export const HISTORY = 2;

/** A slot, or -1 for a new one; and whether the new row takes it, rather than being projected onto the row there. */
export interface Placement {
  readonly slot: number;
  readonly replaces: boolean;
}

/** Whatever the budget, the rows of one model count as full at this size. */
export const FULL_BYTES = 256 * 1048576;

export function budgetOption(policy = "row's term is projected onto the closest other row"): Option<number> {
  return integer(
    50_000,
    1,
    1 << 24,
    `The most support vectors. Once there are as many, or 256 MB of them, one ${policy}.`,
  );
}

/** A function that is a weighted sum of kernels at a bounded number of stored rows. */
export class Expansion extends Part {
  readonly state: { kernel: Kernel; stored: SupportVectors };
  private readonly budget: number;

  constructor(
    settings: KernelSettings & { readonly budget: number },
    private readonly mostBytes: number = FULL_BYTES,
  ) {
    super();
    this.budget = settings.budget;
    this.state = { kernel: new Kernel(settings), stored: new SupportVectors(3) };
  }

  get count(): number {
    return this.state.stored.count;
  }

  get isFull(): boolean {
    return this.count >= this.budget || this.state.stored.bytes >= this.mostBytes;
  }

  /** Scratch that holds the kernel between a row and each stored row. */
  values(row: Row): number {
    return this.state.kernel.against(this.state.stored, row);
  }

  /** The sum of `values`, weighted by a plane. */
  sum(values: number, plane: number = COEFFICIENT): number {
    return core.dot(this.state.stored.plane(plane), values, this.count);
  }

  get(plane: number, slot: number): number {
    return read(this.state.stored.plane(plane), slot);
  }

  /** The slot whose term is best stood in for by a row with these `values` and a `self` above 0, and what that costs. */
  cheapest(values: number, self: number): [slot: number, cost: number] {
    const { stored } = this.state;
    const cost = scratch(1);
    const slot = kernels.cheapestToProject(
      cost,
      stored.plane(COEFFICIENT),
      stored.plane(SELF),
      values,
      self,
      this.count,
    );
    return [slot, read(cost, 0)];
  }

  /**
   * How a new term is to fit in. When full, either it is projected onto the closest stored row, or the cheapest term is
   * projected onto it: whichever loses less. An `averaged` model never gives up a row: later steps mend what that does
   * to the last model, but nothing would mend the average.
   */
  placeFor(values: number, self: number, coefficient: number, averaged = false): Placement {
    if (!this.isFull) return { slot: -1, replaces: true };
    const closest = kernels.closestInKernel(this.state.stored.plane(SELF), values, this.count);
    if (averaged) return { slot: closest, replaces: false };
    const [slot, cost] = this.cheapest(values, self);
    const lost = self - (read(values, closest) * read(values, closest)) / this.get(SELF, closest);
    return cost < coefficient * coefficient * lost ? { slot, replaces: true } : { slot: closest, replaces: false };
  }

  /** Puts a term into a slot in place of the one there, or with -1 into a new slot. */
  put(slot: number, row: Row, self: number, coefficient: number, history = 0): void {
    const { stored } = this.state;
    if (slot >= 0) stored.set(slot, row);
    const place = slot >= 0 ? slot : stored.add(row);
    write(stored.plane(COEFFICIENT), place, coefficient);
    write(stored.plane(SELF), place, self);
    write(stored.plane(HISTORY), place, history);
  }

  /** Adds a term where `placeFor` said. */
  add({ slot, replaces }: Placement, row: Row, values: number, self: number, coefficient: number, history = 0): void {
    if (slot < 0) {
      this.put(-1, row, self, coefficient, history);
    } else if (replaces) {
      const share = read(values, slot) / self;
      this.put(
        slot,
        row,
        self,
        coefficient + share * this.get(COEFFICIENT, slot),
        history + share * this.get(HISTORY, slot),
      );
    } else {
      const share = read(values, slot) / this.get(SELF, slot);
      write(this.state.stored.plane(COEFFICIENT), slot, this.get(COEFFICIENT, slot) + share * coefficient);
      write(this.state.stored.plane(HISTORY), slot, this.get(HISTORY, slot) + share * history);
    }
  }
}
