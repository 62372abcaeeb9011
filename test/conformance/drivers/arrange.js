import { problem } from "../../support/data.js";
import { BAD_ROWS, GOOD_ROW } from "./core.js";

const rows = (count, seed) => problem("regression", count, { seed }).X;
const BAD_BLOCKS = [[], [[]], null, ...[...BAD_ROWS, [1, 2], { a: 1 }].map((row) => [GOOD_ROW, row])];
const PAIR = [GOOD_ROW, GOOD_ROW];

const ordering = {
  examples: rows,
  feed: (model, X) => model.fit(X),
  probe: (model) => [model.order(), model.levels?.(), model.columnWeights?.()],
  refusals: (model) => BAD_BLOCKS.map((block) => () => model.fit(block)),
};

const matching = {
  examples: rows,
  feed: (model, X) => model.fit(X.slice(0, 15), X.slice(-15)),
  probe: (model) => [model.matching(), model.weights?.(0), model.ranking?.(0)],
  refusals: (model) =>
    [...BAD_BLOCKS, [GOOD_ROW]].flatMap((block) => [() => model.fit(block, PAIR), () => model.fit(PAIR, block)]),
};

export const drivers = { "batch-ordering": ordering, "batch-matching": matching };
export const cases = {
  EntropyRowOrderer: [{}, { options: { residuals: "laplace", scaling: "soft", depth: 3 } }],
  ConvexKernelMatcher: [{}, { options: { polish: true, balance: true } }],
  KernelizedSorting: [{}, { options: { power: 0.5 } }],
};
