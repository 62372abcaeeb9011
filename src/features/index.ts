export { FourierFeatures } from "./fourier-features.js";
