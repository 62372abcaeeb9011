// Dense float32 projections and their cosines.
export { drawFrequencies, drawPhases } from "../sketch/fourier";
export { packPanels, packRow, projectBlock, projectRow } from "../sketch/projection";
export { cosineOfTurns, pairsOfTurns } from "../sketch/waves";
