export { checkerboardStream, hyperplaneStream, seaStream } from "./binary.js";
export { friedmanStream } from "./friedman.js";
export { quadraticStream } from "./quadratic.js";
export type { Stream } from "./stream.js";
export { waveformStream } from "./waveform.js";
