export { Adwin } from "./adwin.js";
export { Ddm } from "./ddm.js";
export type { DriftDetector } from "./detector.js";
export { Kswin } from "./kswin.js";
export { PageHinkley } from "./page-hinkley.js";
