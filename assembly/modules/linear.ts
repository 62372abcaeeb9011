// First-order linear learners, and the standard scaler that runs in one call with them.

export { headMargin, headMargins } from "../learn/heads";
export { learnLogistic } from "../learn/logistic";
export { addMoments, standardize } from "../learn/moments";
export { learnHinge, learnHingeBelow, learnInsensitive, learnRivalHinge, slackStep } from "../learn/passive-aggressive";
export { learnStandardized, standardizedMargins } from "../learn/standardized";
