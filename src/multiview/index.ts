export { BayesianMultiViewSubspaceClassifier } from "./bayesian-multi-view-subspace-classifier.js";
export { BayesianMultiViewSubspaceRegressor } from "./bayesian-multi-view-subspace-regressor.js";
