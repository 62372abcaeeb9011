export { type EvaluateOptions, type Example, type ExampleStream, evaluate } from "./evaluate.js";
export { Evaluator, type Report } from "./evaluator.js";
export type { Baselines, Metrics } from "./scoreboard.js";
