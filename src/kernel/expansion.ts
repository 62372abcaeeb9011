import { integer, type Option } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { core } from "../wasm/core.js";
import { kernels } from "../wasm/kernel.js";
import { read, write } from "../wasm/memory.js";
import { Kernel, type KernelSettings } from "./kernel.js";
import { SupportVectors } from "./support-vectors.js";

/** The planes: each term's coefficient, its kernel with itself, and what its owner keeps for an average. */
export const COEFFICIENT = 0;
export const SELF = 1;
export const HISTORY = 2;

/** Whatever the budget, the rows of one model count as full at this size. */
export const FULL_BYTES = 256 * 1048576;

export function budgetOption(
  policy = "is folded into the new one: the one that changes the model least",
): Option<number> {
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

  /** The slot whose term is best stood in for by a row with these `values`, and the kernel `self` above 0. */
  cheapest(values: number, self: number): number {
    const { stored } = this.state;
    return kernels.cheapestToProject(stored.plane(COEFFICIENT), stored.plane(SELF), values, self, this.count);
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

  /** Adds a term. When full, it takes the place of the `cheapest` one, or of `slot`, whose projection it inherits. */
  add(row: Row, values: number, self: number, coefficient: number, history = 0, slot?: number): void {
    if (!this.isFull) {
      this.put(-1, row, self, coefficient, history);
      return;
    }
    const old = slot ?? this.cheapest(values, self);
    const share = read(values, old) / self;
    this.put(
      old,
      row,
      self,
      coefficient + share * this.get(COEFFICIENT, old),
      history + share * this.get(HISTORY, old),
    );
  }
}
