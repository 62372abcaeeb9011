export { ClusterTreePathSolver } from "./cluster-tree-path-solver.js";
export { ConvexKernelMatcher } from "./convex-kernel-matcher.js";
export { EntropyRowOrderer } from "./entropy-row-orderer.js";
export { KernelizedSorting } from "./kernelized-sorting.js";
export { PrincipalComponentOrderer } from "./principal-component-orderer.js";
export { pathLength, type RowOrderer } from "./row-orderer.js";
