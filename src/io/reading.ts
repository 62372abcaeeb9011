import type { Bytes } from "./bytes.js";
import type { ReadLog } from "./log.js";
import type { Schema } from "./schema.js";

/** An open file, which can be read once: by `for await`, or faster by `forEach`. */
export abstract class Reading<Item, Visit> implements AsyncIterable<Item> {
  constructor(
    /** What was settled from the first rows. Pass it as the option `schema` to read another file the same way. */
    readonly schema: Schema,
    /** What was inferred, and what has been skipped so far. */
    readonly log: ReadLog,
    private readonly bytes: Bytes,
  ) {}

  /** Visits every row, and yields after each chunk of the file. */
  protected abstract run(visit: Visit): AsyncIterable<void>;

  /** A visitor that adds a lasting copy of each row to `items`. */
  protected abstract gatherer(items: Item[]): Visit;

  /** Visits every row, with no promise for each. `pause` is awaited after each chunk of the file, as for writing out. */
  async forEach(visit: Visit, pause?: () => unknown): Promise<void> {
    for await (const _ of this.run(visit)) await pause?.();
  }

  /** The rows of each chunk of the file, as an array that may be kept. */
  async *batches(): AsyncGenerator<Item[]> {
    const items: Item[] = [];
    try {
      for await (const _ of this.run(this.gatherer(items))) if (items.length > 0) yield items.splice(0);
    } catch (error) {
      // The rows before a fault are given whatever the size of the chunks.
      if (items.length > 0) yield items;
      throw error;
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for await (const batch of this.batches()) yield* batch;
  }

  /** Lets go of a file that will not be read. */
  close(): void {
    this.bytes.close();
  }
}
