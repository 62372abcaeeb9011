// Every family. The catalogue is the model classes among these exports.

export * from "./arrange/index.js";
export * from "./auto/index.js";
export * from "./bayesian/index.js";
export { Chain } from "./core/chain.js";
export { Pipeline } from "./core/pipeline.js";
export * from "./drift/index.js";
export * from "./experts/index.js";
export * from "./features/index.js";
export * from "./federated/index.js";
export * from "./imbalance/index.js";
export * from "./kernel/index.js";
export * from "./linear/index.js";
export * from "./metrics/index.js";
export * from "./multiview/index.js";
export * from "./neighbors/index.js";
export * from "./portfolio/index.js";
export * from "./preprocessing/index.js";
export * from "./ranking/index.js";
export * from "./streams/index.js";
export * from "./trees/index.js";
