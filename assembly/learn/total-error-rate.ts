// Jang, "Online Passive-Aggressive Total-Error-Rate Minimization".
import { add, at, get, set } from "../math/access";
import { addScaled, dot, scale } from "../math/vector";

/**
 * Takes dense rows, and targets of -1 and +1. `centres` holds two rows, `stride` apart, for the targets -1 and +1: each
 * is a count, a mean loss, and the mean of (1, x). `work` holds width + 1 values.
 */
export function learnTotalErrorRate(
  head: usize,
  centres: usize,
  stride: i32,
  work: usize,
  accumulated: i32,
  asPrinted: i32,
  intercept: f64,
  minusWeight: f64,
  plusWeight: f64,
  values: usize,
  width: i32,
  rows: i32,
  targets: usize,
): void {
  const minus = centres;
  const plus = at(centres, stride);
  for (let i = 0; i < rows; i++) {
    const x = at(values, i * width);
    const y = get(targets, i);
    // The printed algorithms drop the hinge of Eq. 10, and never pass over a row. The published results need both.
    let loss = 1 - y * (dot(at(head, 1), x, width) + get(head, 0));
    if (!asPrinted) loss = max(loss, 0);
    if (loss === 0 && !asPrinted && !accumulated) continue;

    const own = y > 0 ? plus : minus;
    add(own, 0, 1);
    const share = 1 / get(own, 0);
    add(own, 1, share * (loss - get(own, 1)));
    set(own, 2, intercept);
    scale(at(own, 3), 1 - share, at(own, 3), width);
    addScaled(at(own, 3), share, x, width);

    scale(work, plusWeight, at(plus, 2), width + 1);
    addScaled(work, -minusWeight, at(minus, 2), width + 1);
    const norm = dot(work, work, width + 1);
    // Eq. 35 and 36.
    const gain = accumulated
      ? plusWeight * get(plus, 1) + minusWeight * get(minus, 1)
      : (y > 0 ? plusWeight : minusWeight) * share * loss;
    // The step has no bound as the two means meet, so one that could overflow is not taken.
    if (abs(gain) < 1e100 * sqrt(norm)) addScaled(head, gain / norm, work, width + 1);
  }
}
