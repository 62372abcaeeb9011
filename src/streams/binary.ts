import { finite, type Given, integer } from "../core/options.js";
import { algebra } from "../wasm/modules.js";
import { binaryExample, binaryOptions, conceptAt, type Stream, stream, uniforms } from "./stream.js";

const SEA_THRESHOLDS = [8, 9, 7, 9.5];

/**
 * Three columns, uniform in [0, 10). The class is 1 if the first two add up to at most 8, and after each row of
 * `driftAt` to at most 9, 7 and 9.5 in turn.
 *
 * Street and Kim, "A Streaming Ensemble Algorithm (SEA) for Large-Scale Classification".
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression, seaStream } from "freshet-ml";
 * await evaluate(new LogisticRegression(), seaStream({ rows: 4000, driftAt: [2000], noise: 0.1 }));
 * ```
 */
export function seaStream(given?: Given<typeof binaryOptions>): Stream {
  return stream("seaStream", binaryOptions, given, (options, random) => (row) => {
    const threshold = SEA_THRESHOLDS[conceptAt(row, options, random) % SEA_THRESHOLDS.length];
    return binaryExample(
      options,
      random,
      () => uniforms(random, 3, 10),
      (x) => x[0] + x[1] <= threshold,
    );
  });
}

const hyperplaneOptions = {
  ...binaryOptions,
  columns: integer(10, 2, 100_000, "The width of a row."),
  rotation: finite(0, "The angle, in radians, by which the boundary turns with each row."),
};

/**
 * Columns uniform in [0, 1), split by a hyperplane through their centre. It turns steadily by `rotation`, and by a
 * right angle at each row of `driftAt`. The paper lets each weight walk; a turn makes the speed of drift a known angle.
 *
 * Hulten, Spencer and Domingos, "Mining Time-Changing Data Streams".
 *
 * @example
 * ```js
 * import { hyperplaneStream } from "freshet-ml";
 * const examples = [...hyperplaneStream({ rows: 1000, rotation: 0.001, positiveShare: 0.05 })];
 * ```
 */
export function hyperplaneStream(given?: Given<typeof hyperplaneOptions>): Stream {
  return stream("hyperplaneStream", hyperplaneOptions, given, (options, random) => {
    const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
    const unit = (a: number[]): number[] => {
      const length = Math.sqrt(dot(a, a));
      return a.map((value) => value / length);
    };
    const normals = (): number[] => Array.from({ length: options.columns }, () => random.normal());
    const first = unit(normals());
    const other = normals();
    const overlap = dot(first, other);
    const second = unit(other.map((value, i) => value - overlap * first[i]));
    return (row) => {
      const angle = options.rotation * row + (Math.PI / 2) * conceptAt(row, options, random);
      const [cos, sin] = [algebra.cos(angle), algebra.sin(angle)];
      return binaryExample(
        options,
        random,
        () => uniforms(random, options.columns),
        (x) => x.reduce((sum, value, i) => sum + (value - 0.5) * (cos * first[i] + sin * second[i]), 0) > 0,
      );
    };
  });
}

const checkerboardOptions = {
  ...binaryOptions,
  tiles: integer(4, 2, 1000, "The number of squares along each side."),
  rotation: finite(0, "The angle, in radians, by which the board turns about its centre with each row."),
};

/**
 * Two columns, uniform in [0, 1), coloured like a checkerboard. It turns steadily by `rotation`, and its colours swap
 * at each row of `driftAt`.
 *
 * Elwell and Polikar, "Incremental Learning of Concept Drift in Nonstationary Environments".
 *
 * @example
 * ```js
 * import { checkerboardStream } from "freshet-ml";
 * const examples = [...checkerboardStream({ rows: 1000, tiles: 3 })];
 * ```
 */
export function checkerboardStream(given?: Given<typeof checkerboardOptions>): Stream {
  return stream("checkerboardStream", checkerboardOptions, given, (options, random) => (row) => {
    const concept = conceptAt(row, options, random);
    const [cos, sin] = [algebra.cos(options.rotation * row), algebra.sin(options.rotation * row)];
    const tile = (offset: number): number => Math.floor((offset + 0.5) * options.tiles);
    return binaryExample(
      options,
      random,
      () => uniforms(random, 2),
      ([a, b]) =>
        ((tile(cos * (a - 0.5) + sin * (b - 0.5)) + tile(cos * (b - 0.5) - sin * (a - 0.5)) + concept) & 1) === 1,
    );
  });
}
