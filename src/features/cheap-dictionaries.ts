// Fourier features that cost less than a dense product.
// Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization", sections 3 and 4.
import { choice, fraction, nonNegative, number, type Resolved } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import { scratchBytes } from "../wasm/memory.js";
import { core, sketch } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { cauchy, chi, powerOfTwo, shuffled, sign, storeOf, TURN } from "./draws.js";
import { GatheredProjection } from "./gathered-projection.js";

/** Gives a pointer to a dense row's float32 phases, in turns. */
export interface Dictionary {
  project(row: Row): number;
}

export const maskOptions = {
  density: fraction(0.4, "(0, 1]", "The share of the inputs that each masked feature reads."),
  groupSize: number(
    1,
    "1, 2, 4, 8 or 16",
    (n) => [1, 2, 4, 8, 16].includes(n),
    "A mask takes adjacent inputs in runs of this length; 4 or more are read as whole vectors.",
  ),
};

export function maskedBytes(density: number, width: number, count: number): number {
  return 16 * count * (density * width + 16);
}

/** The masked features with these numbers. */
export function maskedDictionary(
  { density, groupSize, seed }: Resolved<typeof maskOptions> & { seed: number },
  gamma: number,
  width: number,
  numbers: ArrayLike<number>,
): Dictionary {
  const groups = Math.ceil(Math.max(width, 1) / groupSize);
  const terms = Math.max(1, Math.round(density * groups));
  // The paper leaves this scale open; ours keeps the mean variance of the phases.
  const deviation = Math.sqrt((2 * gamma * groups) / terms) / TURN;
  const weight = (random: number): number => deviation * core.normal(random);
  return new GatheredProjection({ width, run: groupSize, terms, seed, weight, offset: core.uniform }, numbers);
}

export const blockOptions = {
  gammaSpread: number(
    0,
    "a number from 0 to 20",
    (n) => n >= 0 && n <= 20,
    "Each block's gamma is multiplied by up to this many doublings or halvings.",
  ),
  centerSpread: nonNegative(0, "The scale of each block's mean frequency, in units of the frequencies' own."),
  centerLaw: choice(["gaussian", "cauchy"], "The law of the blocks' mean frequencies."),
};

/** The number of features in a block. */
export function blockSize(width: number): number {
  return powerOfTwo(width, 2);
}

export function blockBytes(width: number, count: number): number {
  return 64 * (count + blockSize(width));
}

/** The Fastfood blocks with these numbers, each S H G P H B / sqrt(size); equation 36 lacks the root. */
export function blockDictionary(
  { gammaSpread, centerSpread, centerLaw, seed }: Resolved<typeof blockOptions> & { seed: number },
  gamma: number,
  width: number,
  numbers: ArrayLike<number>,
): Dictionary {
  const size = blockSize(width);
  const total = numbers.length * size;
  const order = new Int32Array(total);
  const [B, G, S, phases] = [0, 1, 2, 3].map(() => new Float32Array(total));
  const centers = new Float64Array(centerSpread > 0 ? numbers.length * width : 0);
  for (let block = 0; block < numbers.length; block++) {
    const random = scratchRandom(seed, -1 - numbers[block]);
    const first = block * size;
    const deviation = Math.sqrt(2 * gamma * core.exp(Math.LN2 * gammaSpread * (2 * core.uniform(random) - 1))) / TURN;
    order.set(
      shuffled(random, size).map((place) => first + place),
      first,
    );
    let squares = 0;
    for (let i = first; i < first + size; i++) {
      [B[i], G[i], phases[i]] = [sign(random), core.normal(random), core.uniform(random)];
      squares += G[i] * G[i];
    }
    for (let i = first; i < first + size; i++) S[i] = (deviation * chi(random, size)) / Math.sqrt(squares * size);
    for (let i = 0; i < width && centerSpread > 0; i++)
      centers[block * width + i] = centerSpread * deviation * (centerLaw === "cauchy" ? cauchy : core.normal)(random);
  }
  const parts = [B, order, G, new Float32Array(total).fill(1), S, phases].map(storeOf);
  const means = Vector.of(centers);
  const project = (row: Row): number => {
    const [signs, places, normals, ones, scales, offsets] = parts.map((part) => part.ptr);
    const [x, mixed, out] = [size, total, total].map((length) => scratchBytes(4 * length));
    sketch.narrow(x, size, row.values, width, 1);
    sketch.hadamard(mixed, x, 1, signs, total, size);
    sketch.gatherProject(out, total, 0, places, normals, 1, 1, mixed);
    sketch.hadamard(out, out, 0, ones, total, size);
    for (let block = 0, at = 0; block < numbers.length; block++, at += 4 * size) {
      const shift = centerSpread > 0 ? core.dot(means.ptr + 8 * block * width, row.values, width) : 0;
      sketch.scaleShift(out + at, size, scales + at, offsets + at, shift);
    }
    return out;
  };
  return { project };
}
