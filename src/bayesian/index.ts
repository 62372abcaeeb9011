export { AdaptiveKalmanRegressor } from "./adaptive-kalman-regressor.js";
export { BayesianGeneralizedPassiveAggressiveClassifier } from "./bayesian-generalized-passive-aggressive-classifier.js";
export { BayesianGeneralizedPassiveAggressiveRegressor } from "./bayesian-generalized-passive-aggressive-regressor.js";
export { BayesianPassiveAggressiveClassifier } from "./bayesian-passive-aggressive-classifier.js";
export { BayesianPassiveAggressiveRegressor } from "./bayesian-passive-aggressive-regressor.js";
export { SelfTuningVariationalRegressor } from "./self-tuning-variational-regressor.js";
export type { VariationalBelief } from "./variational-filter.js";
export { VariationalPassiveAggressiveRegressor } from "./variational-passive-aggressive-regressor.js";
