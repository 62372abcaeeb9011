import { problem } from "../../support/data.js";
import { BAD_ROWS, GOOD_ROW } from "./core.js";

const few = { gaussianGammas: [2, 0.5, 0.1, 0.05], laplacianGammas: [1, 0.2], components: 30 };

// biome-ignore format: one attempt after another
const BAD_LOSSES = [undefined, 0.5, [0, 0.5], [[0]], [[4, 0.5]], [[-1, 0.5]], [[0.5, 0.5]], [["0", 0.5]], [[0, Number.NaN]], [[0, "1"]], [[0, 0.5], [0, 0.5]]];
const ring = [0, 1, 2, 3].map((expert) => [expert, (expert + 1) % 4]);
const rows = (count, seed) => problem("regression", count, { seed }).X;

const experts = {
  examples: rows,
  feed(model, rounds) {
    for (const x of rounds) {
      const revealed = ring[model.choose()].filter((expert) => x[3 - expert] > -0.2);
      model.observe(revealed.map((expert) => [expert, x[expert] + expert / 4]));
    }
  },
  probe: (model) => [model.choose(), model.weights(), model.probabilities()],
  refusals: (model) => [
    ...BAD_LOSSES.map((losses) => () => model.observe(losses)),
    ...(model.options.graph ? [() => model.observe([[(model.choose() + 2) % 4, 0.5]])] : []),
  ],
};

const bandit = {
  examples: rows,
  feed(model, contexts) {
    for (const x of contexts) {
      const arm = model.choose(x);
      model.observe([[arm, x[arm]]], x);
    }
  },
  probe: (model) => rows(6, 99).map((x) => [model.choose(x), model.expectedLosses(x)]),
  refusals: (model) => [
    ...BAD_LOSSES.map((losses) => () => model.observe(losses, GOOD_ROW)),
    ...[...BAD_ROWS, [1, 2], { a: 1 }].flatMap((x) => [() => model.choose(x), () => model.observe([[0, 1]], x)]),
  ],
};

const rounds = (...options) => options.map((each) => ({ options: each, longRows: 20_000 }));

export const drivers = { experts, bandit };
export const cases = {
  Hedge: rounds({ experts: 4 }),
  Exp3: rounds({ experts: 4 }),
  FeedbackGraphExp3: rounds({ graph: ring }),
  KnownProbabilityGraphExp3: rounds({ graph: ring, probabilities: 0.6, doubling: true }),
  EstimatedProbabilityGraphExp3: rounds({ graph: ring, samples: 5 }, { graph: ring, doubling: true }),
  GeometricResamplingGraphExp3: rounds(
    { graph: ring, samples: 5 },
    { graph: ring, doubling: true, leastProbability: 1 },
  ),
  ContextualBandit: rounds({ arms: 4 }, { arms: 4, policy: "thompson", covariance: "diagonal" }),
  RandomFeatureMultiKernelRegressor: [{ options: few, longRows: 100_000 }],
  BipartiteGraphMultiKernelRegressor: [{ options: { ...few, budget: 3, freezeAfter: 200 }, longRows: 100_000 }],
  SimilarityGraphMultiKernelRegressor: [
    { options: { ...few, budget: 3 }, longRows: 100_000 },
    { options: { components: 10, refined: true, learningRate: 0.3 }, longRows: 20_000 },
  ],
};
