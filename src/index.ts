export { type CatalogEntry, type CatalogOption, catalog, create, load, type ModelSpec } from "./catalog.js";
export type { Classifier } from "./core/classifier.js";
export {
  type Block,
  type DataRecord,
  type DenseRow,
  type Input,
  type Matrix,
  matrix,
  type NumericRow,
  type SparseRow,
  sparse,
} from "./core/data.js";
export type { Explanation, FeatureWeights } from "./core/explanation.js";
export type { ByLabel, Distribution, Interval } from "./core/forecast.js";
export type { Label } from "./core/labels.js";
export type { AnyLearner, Learner } from "./core/learner.js";
export type { Model } from "./core/model.js";
export { pipeline } from "./core/pipeline.js";
export type { BayesianRegressor, Regressor } from "./core/regressor.js";
export { restore } from "./core/restore.js";
export type { AnyTransformer, Transformer } from "./core/transformer.js";
export { DataError, type ErrorCode, FormatError, FreshetError, LimitError, UsageError } from "./errors.js";
export * from "./evaluation/index.js";
export * from "./families.js";
export { merge } from "./merge/merge.js";
export { memoryBytes } from "./wasm/memory.js";
