export { ArowClassifier } from "./arow-classifier.js";
export { LogisticRegression } from "./logistic-regression.js";
export { OneVsRest } from "./one-vs-rest.js";
export { PassiveAggressiveClassifier } from "./passive-aggressive-classifier.js";
export { PassiveAggressiveRegressor } from "./passive-aggressive-regressor.js";
export { RecursiveLeastSquares } from "./recursive-least-squares.js";
