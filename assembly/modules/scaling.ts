export { addMoments, standardize } from "../learn/moments";
export { addRange, normalize, scaleToRange } from "../learn/range";
