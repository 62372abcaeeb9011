// AUC maximisers and calibration.
export { classScore, rowScore, writeWeights } from "../learn/averaged-ranker";
export { pairwiseStep, reservoirSlot, sequentialSteps } from "../learn/pairwise";
export { fitSigmoid } from "../learn/platt";
export { learnSquareLoss } from "../learn/square-loss-auc";
