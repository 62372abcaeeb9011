// Structured and hashed float32 projections.
export { fft, inverseFft, multiplySpectra } from "../sketch/fft";
export { foldHalves, gatherProject, hadamard, narrow, scaleShift } from "../sketch/hadamard";
export { countSketch, hashPairs, modulusPower, multiplyFactors, wrapAround } from "../sketch/polynomial";
