import { type Input, SparseRow } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { Random, STREAMS } from "../core/random.js";
import { type ExampleVisitor, keep } from "./examples.js";

type Held = [x: Input, y: Label | undefined, weight: number, line: number];

/** About how much memory a row takes while it waits. */
function bytesOf(x: Input): number {
  if (x instanceof SparseRow) return 600 + 12 * x.values.length;
  return Object.values(x).reduce<number>(
    (sum, value) => sum + 40 + (typeof value === "string" ? 2 * value.length : 0),
    200,
  );
}

/**
 * Passes examples on in a random order, holding about `bytes` of them at a time. A stream that fits is shuffled
 * uniformly; in a longer one, a row comes at most a bufferful early.
 *
 * @example
 * ```js
 * import { openExamples, Shuffler } from "freshet-ml/io";
 * const shuffler = new Shuffler((x, y) => console.log(x, y));
 * await (await openExamples("size,sold\n3,yes\n4,yes\n5,no\n")).forEach(shuffler.add);
 * while (shuffler.release());
 * ```
 */
export class Shuffler {
  /** Whether rows had to be passed on before the stream ended. */
  overflowed = false;
  private readonly held: Held[] = [];
  private readonly random: Random;
  private room: number;

  constructor(
    private readonly visit: ExampleVisitor,
    { bytes = 128 * 1048576, seed = 0 }: { bytes?: number; seed?: number } = {},
  ) {
    this.room = bytes;
    this.random = new Random(seed, STREAMS.shuffle);
  }

  /** Takes an example, and passes on others if the buffer is full. */
  readonly add: ExampleVisitor = (x, y, weight, line) => {
    const kept = keep(x);
    this.held.push([kept, y, weight, line]);
    this.room -= bytesOf(kept);
    while (this.room < 0 && this.release()) this.overflowed = true;
  };

  /** Passes on one example, or returns false if none is left. */
  release(): boolean {
    const { held } = this;
    if (held.length === 0) return false;
    const index = Math.floor(this.random.uniform() * held.length);
    const example = held[index];
    held[index] = held[held.length - 1];
    held.pop();
    this.room += bytesOf(example[0]);
    this.visit(...example);
    return true;
  }
}
