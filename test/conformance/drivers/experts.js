const few = { gaussianGammas: [2, 0.5, 0.1, 0.05], laplacianGammas: [1, 0.2], components: 30 };

export const drivers = {};
export const cases = {
  RandomFeatureMultiKernelRegressor: [{ options: few, longRows: 100_000 }],
  BipartiteGraphMultiKernelRegressor: [{ options: { ...few, budget: 3, freezeAfter: 200 }, longRows: 100_000 }],
  SimilarityGraphMultiKernelRegressor: [
    { options: { ...few, budget: 3 }, longRows: 100_000 },
    { options: { components: 10, refined: true, learningRate: 0.3 }, longRows: 20_000 },
  ],
};
