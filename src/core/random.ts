import { scratchBytes } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Store } from "../wasm/store.js";
import { Part } from "./part.js";

/** The streams of what feeds a model, apart from those of models, so that one seed for both does not tie their draws. */
export const STREAMS = { shuffle: 1e15, holdOut: 1e15 + 1, generated: 1e15 + 2 } as const;

/** A seeded generator that is saved with its model. Pass `ptr` to the kernels of assembly/math/random.ts. */
export class Random extends Part {
  readonly state = { words: new Store(32) };

  /** Generators with one seed and different streams are unrelated. */
  constructor(seed: number, stream = 0) {
    super();
    core.seedRandom(this.ptr, seed, stream);
  }

  get ptr(): number {
    return this.state.words.ptr;
  }

  /** In [0, 1). */
  uniform(): number {
    return core.uniform(this.ptr);
  }

  normal(): number {
    return core.normal(this.ptr);
  }

  /** A whole number in [0, bound). */
  below(bound: number): number {
    return core.below(this.ptr, bound);
  }
}

/** A generator in scratch, for draws that must leave no trace: a prediction's, or a matrix made again from its seed. */
export function scratchRandom(seed: number, stream: number): number {
  const pointer = scratchBytes(32);
  core.seedRandom(pointer, seed, stream);
  return pointer;
}
