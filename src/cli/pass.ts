// One pass of `train` over a file.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Label } from "../core/labels.js";
import { Evaluator } from "../evaluation/evaluator.js";
import type { ExampleFile, ExampleVisitor } from "../io/examples.js";
import { atLine } from "../io/log.js";
import { Shuffler } from "../io/shuffle.js";
import type { HoldOut } from "./hold-out.js";
import type { Influence } from "./influence.js";
import { counted, note, Progress } from "./progress.js";
import { headline } from "./summary.js";
import type { DriftWatch } from "./watch.js";

export interface PassOptions {
  /** Whether the model is given the rows' weights. */
  readonly weighted: boolean;
  readonly shuffle?: { bytes: number; seed: number } | undefined;
  /** Ends the pass early, with no error. */
  readonly signal?: AbortSignal | undefined;
  readonly drift?: DriftWatch | undefined;
  readonly influence?: Influence | undefined;
}

/** Steps through a file, and returns the number of rows. */
export async function pass(
  data: ExampleFile,
  evaluator: Evaluator | HoldOut,
  { weighted, shuffle, signal, drift, influence }: PassOptions,
): Promise<number> {
  const progress = new Progress();
  let rows = 0;
  const step: ExampleVisitor = (x, y, weight, line) => {
    try {
      evaluator.step(x, y as Label, weighted ? weight : 1);
    } catch (error) {
      throw atLine(error, data.log, line);
    }
    if (weight !== 1 && !weighted) data.log.note("The rows have weights, which are not used here.");
    drift?.step();
    influence?.see(x);
    rows++;
  };
  // A signal is heard only when the event loop turns.
  const pause = (): Promise<void> => {
    progress.tick(rows, () => (evaluator instanceof Evaluator ? headline(evaluator.report()) : "reading"));
    return nextTurn();
  };
  const shuffler = shuffle && new Shuffler(step, shuffle);
  try {
    await data.forEach(shuffler?.add ?? step, pause);
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
  }
  for (let due = performance.now() + 50; !signal?.aborted && shuffler?.release(); ) {
    if (performance.now() < due) continue;
    await pause();
    due = performance.now() + 50;
  }
  progress.finish(rows);
  if (shuffler?.overflowed && data.sorted) {
    note(
      `The file is sorted by class and larger than the buffer of ${counted((shuffle?.bytes ?? 0) / 1048576)} MB, so it was only partly mixed. Raise --buffer.`,
    );
  }
  return rows;
}
