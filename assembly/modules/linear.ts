// First- and second-order linear learners, and the standard scaler that runs in one call with them.

export { learnArow } from "../learn/arow";
export { gaussianStep, marginVariance } from "../learn/gaussian";
export { headMargin, headMargins } from "../learn/heads";
export { learnLeastSquares } from "../learn/least-squares";
export { learnLogistic } from "../learn/logistic";
export { addMoments, standardize } from "../learn/moments";
export { learnHinge, learnHingeBelow, learnInsensitive, learnRivalHinge, slackStep } from "../learn/passive-aggressive";
export { learnStandardized, standardizedMargins } from "../learn/standardized";
export {
  symmetricAddDiagonal,
  symmetricPack,
  symmetricProject,
  symmetricRankOne,
  symmetricUnpack,
} from "../math/symmetric";
