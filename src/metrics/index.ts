export { ClassificationMetrics, type ClassificationResult, type ConfusionMatrix } from "./classification-metrics.js";
export { RegressionMetrics, type RegressionResult } from "./regression-metrics.js";
export type { Ranking } from "./score-summary.js";
