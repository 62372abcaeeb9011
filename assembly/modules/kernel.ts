// Kernel learners.
export { decay, powers, squareRoots, tangents, toDistances } from "../learn/kernel-values";
export { addTailDots, fetchRow, headDots, squaredNorm, storeRow } from "../learn/stored-rows";
