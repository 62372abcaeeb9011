// First- and second-order linear learners.
export { learnArow } from "../learn/arow";
export { gaussianStep, marginVariance } from "../learn/gaussian";
export { headMargin, headMargins } from "../learn/heads";
export { learnLeastSquares } from "../learn/least-squares";
export { learnLogistic } from "../learn/logistic";
export { learnHinge, learnInsensitive, learnRivalHinge, slackStep } from "../learn/passive-aggressive";
export {
  symmetricAddDiagonal,
  symmetricPack,
  symmetricProject,
  symmetricRankOne,
  symmetricUnpack,
} from "../math/symmetric";
