// Orderings and matchings.
export { addMargins, assign, balance, marginSums } from "../learn/matching";
export { centroid, distance, scaleColumns, shortPath, splitCluster, stepSizes } from "../learn/paths";
