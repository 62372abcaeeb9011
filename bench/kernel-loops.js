// The two hot loops of the kernel learners and rankers, as one would write them with care in plain JavaScript: flat
// typed arrays, cached norms, unrolled sums and no allocation.

function dot(a, start, b, width) {
  let even = 0;
  let odd = 0;
  let j = 0;
  for (; j + 1 < width; j += 2) {
    even += a[start + j] * b[j];
    odd += a[start + j + 1] * b[j + 1];
  }
  return even + odd + (j < width ? a[start + j] * b[j] : 0);
}

/** A function that scores a row by a Gaussian expansion over `rows`. */
export function plainExpansion(rows, coefficients, gamma) {
  const width = rows[0].length;
  const stored = Float64Array.from(rows.flatMap((x) => [...x]));
  const norms = Float64Array.from(rows, (x) => dot(x, 0, x, width));
  const weights = Float64Array.from(coefficients);
  return (x) => {
    const norm = dot(x, 0, x, width);
    let score = 0;
    for (let i = 0; i < norms.length; i++)
      score += weights[i] * Math.exp(-gamma * (norm + norms[i] - 2 * dot(stored, i * width, x, width)));
    return score;
  };
}

/** A function that learns a row as MiniBatchAucRanker does, and returns the weights. */
export function plainReservoirRanker(width, budget, learningRate) {
  const weights = new Float64Array(width);
  const sum = new Float64Array(width);
  const reservoirs = [0, 1].map(() => new Float64Array(budget * width));
  const seen = [0, 0];
  return (x, y) => {
    const side = y > 0 ? 1 : 0;
    const slot = seen[side]++ < budget ? seen[side] - 1 : Math.floor(Math.random() * seen[side]);
    if (slot < budget) reservoirs[side].set(x, slot * width);
    const opposite = reservoirs[1 - side];
    const rows = Math.min(seen[1 - side], budget);
    const score = dot(x, 0, weights, width);
    let active = 0;
    sum.fill(0);
    for (let i = 0, start = 0; i < rows; i++, start += width) {
      if (y * (score - dot(opposite, start, weights, width)) >= 1) continue;
      active++;
      for (let j = 0; j < width; j++) sum[j] += opposite[start + j];
    }
    if (active === 0) return weights;
    const step = (learningRate * y) / (2 * rows);
    for (let j = 0; j < width; j++) weights[j] += step * (active * x[j] - sum[j]);
    return weights;
  };
}
