import { type Given, integer, nonNegative } from "../core/options.js";
import { algebra } from "../wasm/modules.js";
import { conceptAt, type Stream, stream, streamOptions, uniforms } from "./stream.js";

const options = {
  ...streamOptions,
  columns: integer(10, 5, 100_000, "The width of a row. Only five columns matter at a time."),
  noise: nonNegative(1, "The standard deviation of the noise on the target."),
};

/**
 * A regression stream: columns uniform in [0, 1), and the target 10 sin(pi a b) + 20 (c - 1/2)^2 + 10 d + 5 e of the
 * first five. At each row of `driftAt` those five roles move three columns on.
 *
 * Friedman, "Multivariate Adaptive Regression Splines".
 *
 * @example
 * ```js
 * import { evaluate, friedmanStream, RecursiveLeastSquares } from "freshet-ml";
 * await evaluate(new RecursiveLeastSquares(), friedmanStream({ rows: 2000, driftAt: [1000] }));
 * ```
 */
export function friedmanStream(given?: Given<typeof options>): Stream {
  return stream("friedmanStream", options, given, (chosen, random) => (row) => {
    const shift = 3 * conceptAt(row, chosen, random);
    const x = uniforms(random, chosen.columns);
    const [a, b, c, d, e] = [0, 1, 2, 3, 4].map((role) => x[(role + shift) % x.length]);
    const signal = 10 * algebra.sin(Math.PI * a * b) + 20 * (c - 0.5) * (c - 0.5) + 10 * d + 5 * e;
    return [x, signal + chosen.noise * random.normal()];
  });
}
