// Kernel learners.
export { bestPartner, cheapestToProject, closestInKernel, lightest } from "../learn/budget";
export { descendDuals } from "../learn/dual-descent";
export { decay, powers, squareRoots, tangents, toDistances } from "../learn/kernel-values";
export { addTailDots, fetchRow, headDots, squaredNorm, storeRow } from "../learn/stored-rows";
