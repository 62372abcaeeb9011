import { choice, fraction, type Given, integer, nonNegative } from "../core/options.js";
import type { Random } from "../core/random.js";
import { type Example, lengthOptions, type Stream, stream, uniforms } from "./stream.js";

const options = {
  ...lengthOptions,
  columns: integer(10, 2, 1000, "The width of a row."),
  chunkSize: integer(1000, 1, 100_000, "The number of rows between two steps of drift."),
  positiveShare: fraction(0.01, "[0, 1]", "The share of class 1 in each chunk."),
  drift: choice(["both", "inputs", "boundary", "none"], "What moves: the columns' means, the coefficients, or both."),
  driftStep: nonNegative(0.1, "How far two of the means, or of the coefficients, move after each chunk."),
};

/** Values of which two, chosen at random, take a step on each call of the function beside them. */
function walk(random: Random, count: number, step: number): [number[], () => void] {
  const values = uniforms(random, count);
  const steps = values.map(() => (random.below(2) ? step : -step));
  const move = (): void => {
    const first = random.below(count);
    for (const i of [first, (first + 1 + random.below(count - 1)) % count]) {
      values[i] += steps[i];
      if (random.uniform() < 0.1) steps[i] = -steps[i];
    }
  };
  return [values, move];
}

/**
 * Gaussian columns with a rare class: in each chunk, the rows with the lowest sum of a[i] x[i] x[columns - 1 - i].
 * `drift` "both", "inputs" and "boundary" are the paper's Syn_dual, Syn_feature and Syn_cond. It gives no constants, so
 * the starting values and the steps are ours.
 *
 * Wu, Edwards, Fan, Gao and Zhang, "Classifying Imbalanced Data Streams via Dynamic Feature Group Weighting with
 * Importance Sampling".
 *
 * @example
 * ```js
 * import { quadraticStream } from "freshet-ml";
 * [...quadraticStream({ rows: 2000 })].filter(([, y]) => y === 1).length; // 20
 * ```
 */
export function quadraticStream(given?: Given<typeof options>): Stream {
  return stream("quadraticStream", options, given, (chosen, random) => {
    const { columns, chunkSize, positiveShare, drift, driftStep } = chosen;
    const [means, moveMeans] = walk(random, columns, driftStep);
    const [coefficients, moveCoefficients] = walk(random, columns, driftStep);
    const form = (x: number[]): number => coefficients.reduce((sum, a, i) => sum + a * x[i] * x[columns - 1 - i], 0);
    let chunk: Example[] = [];
    return (row) => {
      if (row % chunkSize === 0) {
        chunk = Array.from({ length: chunkSize }, () => [means.map((mean) => mean + random.normal()), 0]);
        const forms = chunk.map(([x]) => form(x));
        const lowest = [...forms.keys()].sort((a, b) => forms[a] - forms[b]);
        // Rounding the running total keeps the share when a chunk holds less than one positive.
        const positives = Math.round((row + chunkSize) * positiveShare) - Math.round(row * positiveShare);
        for (const i of lowest.slice(0, positives)) chunk[i][1] = 1;
        if (drift === "both" || drift === "inputs") moveMeans();
        if (drift === "both" || drift === "boundary") moveCoefficients();
      }
      return chunk[row % chunkSize];
    };
  });
}
