// Learners on a window of rows: trees and nearest neighbours.
export { fitScale, scaleColumn, scaleRow } from "../learn/column-scale";
export { consultTrees, plantTree, teachTrees } from "../learn/forest";
export { logShares, measureDistances, selectNearest, shareByDistance, vote } from "../learn/neighbors";
