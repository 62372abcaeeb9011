import { type Given, integer } from "../core/options.js";
import { classOptions, conceptAt, type Stream, stream, streamOptions } from "./stream.js";

const options = {
  ...streamOptions,
  ...classOptions,
  noiseColumns: integer(0, 0, 100_000, "How many columns of pure noise follow the 21; the 40-column form has 19."),
};

/** The peaks of the two triangular waves that each class mixes. */
const PEAKS = [
  [6, 14],
  [6, 10],
  [14, 10],
];

/**
 * Classes 0, 1 and 2, each a random mix of two triangular waves over 21 columns, plus unit noise. No classifier passes
 * about 86% accuracy. At each row of `driftAt` every class takes the waves of the next.
 *
 * Breiman, Friedman, Olshen and Stone, "Classification and Regression Trees".
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression, waveformStream } from "freshet-ml";
 * await evaluate(new LogisticRegression(), waveformStream({ rows: 2000 }));
 * ```
 */
export function waveformStream(given?: Given<typeof options>): Stream {
  return stream("waveformStream", options, given, (chosen, random) => (row) => {
    const y = random.uniform() < (chosen.positiveShare ?? 1 / 3) ? 1 : 2 * random.below(2);
    const [first, second] = PEAKS[(y + conceptAt(row, chosen, random)) % 3];
    const mix = random.uniform();
    const wave = (peak: number, i: number): number => Math.max(6 - Math.abs(i - peak), 0);
    const column = (_: unknown, i: number): number =>
      mix * wave(first, i) + (1 - mix) * wave(second, i) + random.normal();
    return [Array.from({ length: 21 + chosen.noiseColumns }, column), y];
  });
}
