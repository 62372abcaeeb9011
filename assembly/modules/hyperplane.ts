// Multi-hyperplane machines.
export { bestOfClasses, copyHyperplane, hyperplaneNorms, scoreHyperplanes } from "../learn/hyperplanes";
export { learnHyperplanes, tieExamples } from "../learn/multi-hyperplane";
