import { algebra, core, features } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** Sines on [-halfWidth, halfWidth] whose dot products approach exp(-gamma (u - v)^2) away from the ends. */
export class SineBasis {
  private readonly amplitudes: Vector;

  constructor(
    readonly size: number,
    gamma: number,
    private readonly halfWidth: number,
  ) {
    // Equation 6 of Wesel and Batselier lacks the square root of the spectral density.
    const amplitude = (_: unknown, i: number): number => {
      const frequency = (Math.PI * (i + 1)) / (2 * halfWidth);
      return Math.sqrt((Math.sqrt(Math.PI / gamma) * core.exp((-frequency * frequency) / (4 * gamma))) / halfWidth);
    };
    this.amplitudes = Vector.of(Array.from({ length: size }, amplitude));
  }

  /** Writes the basis at u. Beyond the box the sines would repeat, so u stops at its ends. */
  write(out: number, u: number): void {
    const angle = (Math.PI / 2) * (1 + Math.min(Math.max(u / this.halfWidth, -1), 1));
    features.harmonics(out, this.size, this.amplitudes.ptr, algebra.sin(angle), algebra.cos(angle));
  }
}
