// Second-order linear learners, and the symmetric matrix under them.
export { learnArow } from "../learn/arow";
export { gaussianStep, marginVariance } from "../learn/gaussian";
export { learnLeastSquares } from "../learn/least-squares";
export {
  symmetricAddDiagonal,
  symmetricPack,
  symmetricProject,
  symmetricRankOne,
  symmetricUnpack,
} from "../math/symmetric";
