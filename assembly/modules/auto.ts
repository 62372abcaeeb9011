// The linear experts of the automatic learners, and the stacks that weigh all experts.

export { gatherPoints, localCovariance, metricGradient } from "../learn/kriging";
export { consultHeads, teachHeads, teachIndicators, wander } from "../learn/shared-heads";
export { blend, stackClasses, stackNumbers } from "../learn/stack";
export { consultWide, teachWide } from "../learn/wide-heads";
