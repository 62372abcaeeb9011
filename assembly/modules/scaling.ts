export { addRange, normalize, scaleToRange } from "../learn/range";
