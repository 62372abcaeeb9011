export { absorbScores, coarsenScores, sweepScores } from "../learn/score-summary";
