import { MAX_WIDTH } from "../core/data.js";
import { integer, option, optional, positive, type Resolved, seed } from "../core/options.js";

const width = integer(1, 1, MAX_WIDTH, "");

/** The options of both multi-view learners, with the defaults in which they differ. */
export function subspaceOptions(C: number, onlineC: number, iterations: number) {
  return {
    views: optional(
      option<readonly number[]>(
        [],
        "an array of one or more widths, each a whole number above 0",
        (value) => Array.isArray(value) && value.length > 0 && Array.from(value).every(width.accepts),
        "The width of each part of the row, in order. By default the row is one view.",
      ),
    ),
    components: integer(
      30,
      1,
      1000,
      "The length of the latent vector. The batch fit switches off what it does not need.",
    ),
    C: positive(C, "The weight of the targets against the views in the batch fit."),
    onlineC: positive(onlineC, "The weight of the targets against the views in online updates."),
    epochs: integer(50, 1, 100_000, "The passes of the batch fit."),
    iterations: integer(iterations, 1, 10_000, "The passes of each online update."),
    warmup: integer(100, 1, 1_000_000, "The first rows of a stream, on which the batch fit is made."),
    chunkSize: integer(1, 1, 1_000_000, "The rows of each online update."),
    seed: seed(),
  };
}

export type SubspaceOptions = Resolved<ReturnType<typeof subspaceOptions>>;
