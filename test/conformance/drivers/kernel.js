export const drivers = {};

const longRows = 20_000;
/** A budget that the standard streams overflow. */
const small = (options) => ({ options: { budget: 30, ...options }, longRows });
const few = { degrees: [1, 2], gammas: [2, 0.1] };

export const cases = {
  SparsePassiveAggressiveKernelClassifier: [{ longRows }, small({ sparsity: 2, kernel: "polynomial" })],
  SparsePassiveAggressiveMultiKernelClassifier: [{ ...small(few), longRows: 10_000 }],
  HedgeMultiKernelClassifier: [{ ...small(few), longRows: 10_000 }],
  KernelPerceptronClassifier: [small({ budget: 100 })],
  KernelPassiveAggressiveClassifier: [small()],
  SparseKernelLogisticClassifier: [small()],
  DualSpaceSgdClassifier: [small({ components: 64, regularization: 0.001 })],
  DualSpaceSvrgClassifier: [
    small({ components: 64 }),
    small({ components: 32, placement: "coverage", loss: "logistic", window: 20, period: 30 }),
  ],
  PegasosClassifier: [{ longRows }],
  MultiHyperplaneClassifier: [{ options: { pruneEvery: 100, regularization: 0.01 }, longRows }],
  GrowingMultiHyperplaneClassifier: [{ options: { average: true }, longRows }],
  LandmarkKernelSvm: [small({ chunkSize: 100, budget: 12 })],
  BudgetedKernelSvm: [small({ regularization: 0.001, averageOver: 50 })],
};
