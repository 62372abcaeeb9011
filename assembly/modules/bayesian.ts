// The scalar inference of the Bayesian passive-aggressive learners, and the total-error-rate update. The covariance of
// every one of them is moved by the module `gaussian`.
export { inferHinge, inferInsensitive, insensitiveLogDensity } from "../learn/bayesian-passive-aggressive";
export { learnTotalErrorRate } from "../learn/total-error-rate";
export { inferVariational } from "../learn/variational";
export { besselRatio } from "../math/bessel";
export { truncatedMoments } from "../math/truncated-normal";
