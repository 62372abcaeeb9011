export { AutoClassifier } from "./auto-classifier.js";
export { AutoRegressor } from "./auto-regressor.js";
