export { forecastAhead } from "./forecast-ahead.js";
export { LagFeatures } from "./lag-features.js";
export { MinMaxScaler } from "./min-max-scaler.js";
export { Normalizer } from "./normalizer.js";
export { RecordEncoder } from "./record-encoder.js";
export { StandardScaler } from "./standard-scaler.js";
export { TextHasher } from "./text-hasher.js";
