export const drivers = {};

const longRows = 40_000;

export const cases = {
  SaddlePointAucRanker: [{ longRows: 200_000 }],
  ProximalAucRanker: [{ longRows: 200_000 }, { options: { l1Regularization: 0.001, average: false }, longRows }],
  CovarianceAucRanker: [{ longRows }],
  ExactSquareLossAucRanker: [{ longRows }],
  MiniBatchAucRanker: [{ longRows }],
  ReservoirAucRanker: [{ longRows }, { options: { step: "gradient" }, longRows }],
  FourierAucRanker: [{ options: { components: 64, budget: 20 }, longRows }],
  NystromAucRanker: [
    { options: { warmup: 40, budget: 20 }, longRows },
    { options: { warmup: 140, components: 8, budget: 10 }, longRows: 2000 },
  ],
  Calibrated: [{ longRows }, { options: { model: { name: "PassiveAggressiveClassifier" }, window: 200 }, longRows }],
  TunedThreshold: [{ longRows }],
};
