export { absorbScores, coarsenScores, sweepScores } from "../learn/score-summary";
export { sortNumbers } from "../math/sort";
