// Learners for rare classes.
export { averageTrees, growTree, tabulateEntropy } from "../learn/batch-tree";
export { fitSimplexWeights, hellinger } from "../learn/feature-groups";
export { addOuterProduct, blendTriangles } from "../learn/proximal";
export { sigmoids } from "../sketch/sigmoids";
