// Sketches of (gamma x.y + offset)^degree: the product, value by value, of `degree` independent projections.
// Wacker, "Random Features for Dot Product Kernels and Beyond", equation 3.10 and algorithms 2 and 3.
import { invalidOption } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import { heap, scratchBytes } from "../wasm/memory.js";
import { core, sketch } from "../wasm/modules.js";
import type { Store } from "../wasm/store.js";
import { powerOfTwo, shuffled, sign, storeOf } from "./draws.js";
import type { SketchOutput } from "./options.js";
import { interleaved, type Plan } from "./planned-map.js";
import { Projection } from "./projection.js";

/** Dense weights of two kinds, or two arrangements of Hadamard transforms. */
export type ProductWeights = "rademacher" | "gaussian" | "stacked" | "upsampled";

export interface ProductSettings {
  readonly weights: ProductWeights;
  readonly output: SketchOutput;
  readonly components: number;
  readonly degree: number;
  readonly gamma: number;
  readonly offset: number;
  readonly seed: number;
}

export function isHadamard(weights: string): boolean {
  return weights === "stacked" || weights === "upsampled";
}

/** The number of random samples behind the outputs, of which a complex one fills two. */
export function samplesOf(owner: string, { output, components }: { output: SketchOutput; components: number }): number {
  if (output === "real") return components;
  if (components % 2 !== 0) throw invalidOption(owner, "components", 'must be even unless "output" is "real"');
  return components / 2;
}

/** The length of a Hadamard transform that holds the inputs and the constant. */
export function paddedWidth(width: number, offset: number): number {
  return powerOfTwo(width + (offset > 0 ? 1 : 0), 2);
}

export function productBytes({ weights, degree, components, offset }: ProductSettings, width: number): number {
  return 20 * degree * (components + (isHadamard(weights) ? paddedWidth(width, offset) : 0));
}

/** Writes random weights of mean square scale^2: real parts, and with two planes the imaginary ones `count` later. */
function drawWeights(out: Float32Array, count: number, random: number, gaussian: boolean, scale: number): void {
  const planes = out.length / count;
  if (gaussian) for (let k = 0; k < out.length; k++) out[k] = (scale * core.normal(random)) / Math.sqrt(planes);
  else for (let k = 0; k < count; k++) out[k + count * core.below(random, planes)] = scale * sign(random);
}

/** Lays out `place(factor)[k]`, the place of output k's value in each factor, as `multiplyFactors` reads it. */
function pickTable(degree: number, samples: number, placesOf: (factor: number) => ArrayLike<number>): Store {
  const picks = new Int32Array(degree * (samples + 1));
  for (let factor = 0; factor < degree; factor++) {
    const places = placesOf(factor);
    for (let k = 0; k < samples; k++) picks[(k & ~1) * degree + 2 * factor + (k & 1)] = places[k];
  }
  return storeOf(picks);
}

function densePlan(settings: ProductSettings, samples: number, planes: number, stream: number): Plan {
  const { degree, gamma, offset, seed, weights } = settings;
  const count = degree * samples;
  const draw = (out: number, column: number): void => {
    // Each sketch of a series has 2^27 streams, one for each possible column.
    const random = scratchRandom(seed, stream * 134217728 + column + 1);
    const view = heap.f32.subarray(out >> 2, (out >> 2) + planes * count);
    drawWeights(view, count, random, weights === "gaussian", Math.sqrt(column < 0 ? offset : gamma));
  };
  const picks = pickTable(degree, samples, (factor) =>
    Int32Array.from({ length: samples }, (_, k) => factor * samples + k),
  );
  const amplitude = 1 / Math.sqrt(samples);
  return {
    projection: new Projection(planes * count, draw),
    write: (out, _, factors) =>
      sketch.multiplyFactors(out, samples, factors, planes > 1 ? factors + 4 * count : 0, picks.ptr, degree, amplitude),
  };
}

function hadamardPlan(settings: ProductSettings, samples: number, planes: number, stream: number, width: number): Plan {
  const { degree, gamma, offset, seed } = settings;
  const size = paddedWidth(width, offset);
  const copies = Math.ceil(samples / size);
  const blocks = settings.weights === "stacked" ? copies : 1;
  const count = degree * blocks * size;
  const random = scratchRandom(seed, stream);
  const drawn = new Float32Array(planes * count);
  drawWeights(drawn, count, random, false, 1);
  const signs = storeOf(drawn);
  // Each factor has an order of its own, as in algorithm 2. The shared one of equation 3.33 has another variance.
  const picks = pickTable(degree, samples, (factor) => {
    if (blocks === 1) return shuffled(random, copies * size).map((place) => factor * size + (place % size));
    const orders = Array.from({ length: blocks }, () => shuffled(random, size));
    return orders.flatMap((order, block) => Array.from(order, (place) => (factor * blocks + block) * size + place));
  });
  const amplitude = 1 / Math.sqrt(samples);
  const write = (out: number, row: Row): void => {
    const x = scratchBytes(4 * size);
    const factors = scratchBytes(4 * planes * count);
    sketch.narrow(x, size, row.values, width, Math.sqrt(gamma));
    if (offset > 0) heap.f32[(x >> 2) + width] = Math.sqrt(offset);
    sketch.hadamard(factors, x, 1, signs.ptr, planes * count, size);
    sketch.multiplyFactors(out, samples, factors, planes > 1 ? factors + 4 * count : 0, picks.ptr, degree, amplitude);
  };
  return { write };
}

/** The plan of one sketch. Sketches with one seed and different streams are independent. */
export function productPlan(settings: ProductSettings, width: number, stream = 0): Plan {
  const planes = settings.output === "real" ? 1 : 2;
  const samples = settings.components / planes;
  const plan = isHadamard(settings.weights)
    ? hadamardPlan(settings, samples, planes, stream, width)
    : densePlan(settings, samples, planes, stream);
  return settings.output === "complex" ? interleaved(plan, samples) : plan;
}
