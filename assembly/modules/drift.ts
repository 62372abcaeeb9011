// Drift detectors.
export { adwinAdd, adwinBestSplit, adwinDrop, adwinMoments } from "../learn/adwin";
export { signedKolmogorovDistance } from "../learn/two-sample";
