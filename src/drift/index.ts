export { Adwin } from "./adwin.js";
export { Ddm } from "./ddm.js";
export type { DriftDetector } from "./detector.js";
export { DriftRetrainingClassifier } from "./drift-retraining-classifier.js";
export { DriftRetrainingRegressor } from "./drift-retraining-regressor.js";
export { InputDriftDetector } from "./input-drift-detector.js";
export { Kswin } from "./kswin.js";
export { PageHinkley } from "./page-hinkley.js";
