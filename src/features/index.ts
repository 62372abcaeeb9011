export { FourierFeatures } from "./fourier-features.js";
export { GammaEstimator } from "./gamma-estimator.js";
export { HadamardProductSketch } from "./hadamard-product-sketch.js";
export { NystromFeatures } from "./nystrom-features.js";
export { OrthogonalFourierFeatures } from "./orthogonal-fourier-features.js";
export { ProductSketch } from "./product-sketch.js";
export { SketchedKernelDistance } from "./sketched-kernel-distance.js";
export { TensorSketch } from "./tensor-sketch.js";
