// The last step of every Fourier map: from float32 phases, in turns, to float64 outputs.
import { fourier } from "../wasm/modules.js";

/** Writes `count` cosines, whose phases must be random. */
export function writeCosines(out: number, turns: number, count: number): void {
  fourier.cosineOfTurns(out, turns, count, Math.sqrt(2 / count), 0);
}

/** Writes `count` cosines and then their sines. */
export function writePairs(out: number, turns: number, count: number, amplitude: number = 1 / Math.sqrt(count)): void {
  fourier.pairsOfTurns(out, turns, count, amplitude);
}
