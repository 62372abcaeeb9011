export { BipartiteGraphMultiKernelRegressor } from "./bipartite-graph-multi-kernel-regressor.js";
export { RandomFeatureMultiKernelRegressor } from "./random-feature-multi-kernel-regressor.js";
export { SimilarityGraphMultiKernelRegressor } from "./similarity-graph-multi-kernel-regressor.js";
