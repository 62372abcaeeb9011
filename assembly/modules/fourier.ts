// Dense float32 projections and their cosines.
export { drawFrequencies, drawPhases } from "../sketch/fourier";
export { cosineOfTurns, packPanels, packRow, projectBlock, projectRow } from "../sketch/projection";
