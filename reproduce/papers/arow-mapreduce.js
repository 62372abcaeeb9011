// Figure 6.1, which prints no numbers: waveform, two classes against the third, 50,000 rows to learn and 5,000 to test.
// The lone class is taken to be the mix of the two outer waves, as in the reference. Figures are accuracies in percent.
import { ArowClassifier, merge, waveformStream } from "freshet-ml";
import { mean, meanOver, scored } from "../data.js";

export const citation =
  'Djuric, "Big Data Algorithms for Visualization and Supervised Learning", chapter 6: AROW-MapReduce';

const sets = new Map();

function waveform(seed) {
  if (!sets.has(seed)) {
    const examples = [...waveformStream({ rows: 55_000, seed })];
    sets.set(seed, { X: examples.map(([x]) => x), y: examples.map(([, label]) => label !== 0) });
  }
  return (from, to) => ({ X: sets.get(seed).X.slice(from, to), y: sets.get(seed).y.slice(from, to) });
}

/** The accuracy of the merge, or with `apart` the mean accuracy of the shards. */
function accuracy(updateOn, shards, runs, apart = false) {
  return meanOver(runs, (seed) => {
    const part = waveform(seed);
    const models = Array.from({ length: shards }, (_, m) => {
      const { X, y } = part((m * 50_000) / shards, ((m + 1) * 50_000) / shards);
      return new ArowClassifier({ regularization: 5, intercept: false, updateOn }).fit(X, y);
    });
    return 100 * mean((apart ? models : [merge(models)]).map((model) => scored(model, part(50_000)).accuracy));
  });
}

/** A test set of 5,000 has a standard error of 0.5; a lone mistake-driven model varies by more. */
const figure = (name, ours, reference, tolerance = 1) => ({ name, ours, reference, tolerance });

function table(updateOn, [one, ten, hundred, apart], tolerance) {
  return [
    figure("one machine", accuracy(updateOn, 1, 10), one, tolerance),
    figure("10 shards, merged", accuracy(updateOn, 10, 10), ten),
    figure("100 shards, merged", accuracy(updateOn, 100, 10), hundred),
    figure("100 shards, each alone", accuracy(updateOn, 100, 3, true), apart),
  ];
}

export const experiments = [
  { name: "One run", quick: true, run: () => [figure("40 shards, merged", accuracy("margin", 40, 1), 85.13, 1.5)] },
  { name: "Updates on the margin", run: () => table("margin", [85.06, 85.07, 85.14, 83.79], 1) },
  { name: "Updates on mistakes", run: () => table("mistake", [81.45, 84.27, 84.94, 80.64], 2.5) },
];
