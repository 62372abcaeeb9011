import { DataError, describe } from "../errors.js";

/** What a round revealed: the loss of some of the choices, as `[index, loss]` pairs. */
export type Observations = readonly (readonly [index: number, loss: number])[];

/** Refuses anything but finite losses of distinct choices below `count`. */
export function checkObservations(losses: Observations, count: number): void {
  const refuse = (problem: string): never => {
    throw new DataError("INVALID_LABEL", `${problem} Pass observe a list such as [[0, 0.3], [2, 1]].`);
  };
  if (!Array.isArray(losses)) refuse(`The losses are ${describe(losses)}.`);
  const seen = new Set<number>();
  for (const [place, pair] of losses.entries()) {
    if (!Array.isArray(pair) || pair.length !== 2) refuse(`Item ${place} is ${describe(pair)}, not [index, loss].`);
    const [index, loss] = pair;
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      refuse(`Item ${place} has the index ${describe(index)}, not a whole number from 0 to ${count - 1}.`);
    }
    if (!Number.isFinite(loss)) refuse(`Item ${place} has the loss ${describe(loss)}, not a finite number.`);
    if (seen.has(index)) refuse(`Item ${place} repeats the index ${index}.`);
    seen.add(index);
  }
}
