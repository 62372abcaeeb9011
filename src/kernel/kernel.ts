import { choice, finite, integer, optional, positive, type Resolved } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { read, scratch, write } from "../wasm/memory.js";
import { kernels } from "../wasm/modules.js";
import type { SupportVectors } from "./support-vectors.js";

export const gammaOption = optional(
  positive(
    1,
    "As in exp(-gamma * squared distance). By default 1 over the first row's number of values, or 0.5 if it has unit length.",
  ),
);

export const kernelOptions = {
  kernel: choice(
    ["gaussian", "exponential", "polynomial", "linear", "sigmoid"],
    "exp(-gamma * squared distance), exp(-gamma * distance), (gamma * dot + offset)^degree, dot, or tanh(gamma * dot + offset).",
  ),
  gamma: gammaOption,
  degree: integer(2, 1, 20, "The degree of the polynomial kernel."),
  offset: finite(1, "The constant in the polynomial and sigmoid kernels."),
};

export type KernelSettings = Partial<Resolved<typeof kernelOptions>>;

/** A width that suits standardised columns, or rows of unit length. */
export function defaultGamma({ values, count }: Row): number {
  return Math.abs(kernels.squaredNorm(values, count) - 1) < 1e-3 ? 0.5 : 1 / Math.max(count, 1);
}

/** A kernel function, in float64. */
export class Kernel extends Part {
  /** `gamma` is 0 while it waits for a row. */
  readonly state = { gamma: 0 };

  constructor(private readonly settings: KernelSettings) {
    super();
    this.state.gamma = settings.gamma ?? 0;
  }

  get gamma(): number {
    return this.state.gamma;
  }

  /** Takes `gamma` from the first row that is learnt, unless it was given. */
  settle(row: Row): void {
    this.state.gamma ||= defaultGamma(row);
  }

  private get isRadial(): boolean {
    const { kernel = "gaussian" } = this.settings;
    return kernel === "gaussian" || kernel === "exponential";
  }

  /** Scratch that holds the kernel between a row and each stored row. */
  against(stored: SupportVectors, row: Row): number {
    return this.finish(this.isRadial ? stored.distances(row) : stored.dots(row), stored.count);
  }

  /** The kernel between a row and itself. */
  self(row: Row): number {
    if (this.isRadial) return 1;
    const room = scratch(2);
    write(room, 0, kernels.squaredNorm(row.values, row.count));
    return read(this.finish(room, 1), 0);
  }

  /** Turns what `distances` or `dots` gave, whichever this kernel is a function of, into its values, in place. */
  finish(values: number, count: number): number {
    const { kernel, degree = 2, offset = 1 } = this.settings;
    if (kernel === "exponential") kernels.squareRoots(values, count);
    if (this.isRadial) kernels.decay(values, values, this.gamma, count);
    else if (kernel === "polynomial") kernels.powers(values, this.gamma, offset, degree, count);
    else if (kernel === "sigmoid") kernels.tangents(values, this.gamma, offset, count);
    return values;
  }
}
