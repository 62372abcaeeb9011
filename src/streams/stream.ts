// What the generators share: a length, a seed, changes of concept, label noise and a chosen class share.
import {
  fraction,
  integer,
  list,
  number,
  optional,
  type Resolved,
  resolveOptions,
  type Schema,
  seed,
} from "../core/options.js";
import { Random, STREAMS } from "../core/random.js";
import { call } from "../wasm/memory.js";

/** A row and its target. */
export type Example = [x: number[], y: number];
/** Examples that can be iterated again and again, with the same result in every runtime. */
export type Stream = Iterable<Example>;

const LAST_ROW = Number.MAX_SAFE_INTEGER;

export const lengthOptions = {
  rows: number(
    10_000,
    "a whole number, 0 or more, or Infinity",
    (n) => n >= 0 && Math.floor(n) === n,
    "The length of the stream.",
  ),
  seed: seed(),
};

export const streamOptions = {
  ...lengthOptions,
  driftAt: list([], integer(0, 0, LAST_ROW, ""), "The rows, counted from 0, at which the next concept starts."),
  driftWidth: integer(0, 0, LAST_ROW, "The rows over which a new concept replaces the old. With 0 it does at once."),
};

export const classOptions = {
  positiveShare: optional(fraction(0.5, "[0, 1]", "The expected share of class 1. By default the concept decides.")),
};

export const binaryOptions = {
  ...streamOptions,
  ...classOptions,
  noise: fraction(0, "[0, 1]", "The chance that a label is flipped."),
};

/** Checks the options at once. Each iteration calls `start` with a fresh generator, and then its result for each row. */
export function stream<S extends Schema & typeof lengthOptions>(
  owner: string,
  schema: S,
  given: unknown,
  start: (options: Resolved<S>, random: Random) => (row: number) => Example,
): Stream {
  const options = resolveOptions(owner, schema, given);
  const { rows, seed } = options as Resolved<typeof lengthOptions>;
  return {
    *[Symbol.iterator]() {
      const draw = call(() => start(options, new Random(seed, STREAMS.generated)));
      for (let row = 0; row < rows; row++) yield call(() => draw(row));
    },
  };
}

/** The number of the concept from which a row is drawn. During a gradual change the new one's chance rises linearly. */
export function conceptAt(row: number, options: Resolved<typeof streamOptions>, random: Random): number {
  let concept = 0;
  for (const start of options.driftAt) {
    if (row >= start + options.driftWidth || (row >= start && random.uniform() * options.driftWidth < row - start))
      concept++;
  }
  return concept;
}

/** `count` values, uniform in [0, `top`). */
export function uniforms(random: Random, count: number, top = 1): number[] {
  const values: number[] = [];
  for (let i = 0; i < count; i++) values.push(top * random.uniform());
  return values;
}

/** Draws rows until one has the class that `positiveShare` chose. `isPositive` must give both classes often. */
export function binaryExample(
  { positiveShare, noise }: Resolved<typeof binaryOptions>,
  random: Random,
  draw: () => number[],
  isPositive: (x: number[]) => boolean,
): Example {
  const wanted = positiveShare === undefined ? undefined : random.uniform() < positiveShare;
  for (;;) {
    const x = draw();
    const positive = isPositive(x) !== random.uniform() < noise;
    if (wanted === undefined || positive === wanted) return [x, Number(positive)];
  }
}
