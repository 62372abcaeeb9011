export { drawFrequencies, drawPhases } from "../sketch/fourier";
export { cosineOfTurns, projectRow } from "../sketch/projection";
