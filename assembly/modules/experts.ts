// Dictionaries of random-feature kernels.
export { blendOutputs, cachedSoftmax, kernelCombine, kernelOutputs, learnKernels } from "../learn/multi-kernel";
export { millsRatio } from "../math/special";
export { drawSpectrum, kernelFeatures } from "../sketch/kernel-dictionary";
