// Multi-hyperplane machines.
export {
  addToHyperplane,
  bestOfClasses,
  copyHyperplane,
  hyperplaneNorms,
  scoreHyperplanes,
} from "../learn/hyperplanes";
