// Seeded data for tests. It uses only arithmetic that every engine rounds alike, so it also serves the runtime tests.

/** A generator of uniform numbers in [0, 1), independent of the library's own. */
export function generator(seed = 1) {
  let state = (seed * 48271 + 11) % 2147483647;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  for (let i = 0; i < 4; i++) uniform();
  /** Close to standard normal: a sum of twelve uniforms. */
  uniform.normal = () => {
    let sum = -6;
    for (let i = 0; i < 12; i++) sum += uniform();
    return sum;
  };
  uniform.vector = (length) => Array.from({ length }, uniform.normal);
  return uniform;
}

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Rows `X` and targets `y` that a linear model can learn, for the task "binary", "multiclass" or "regression". */
export function problem(task, rows, { width = 4, seed = 1, noise = 0.1 } = {}) {
  const random = generator(seed);
  const X = Array.from({ length: rows }, () => random.vector(width).map((value) => value / 2));
  const y = X.map((x) => {
    const signal = 2 * x[0] - x[1 % width] + noise * random.normal();
    if (task === "regression") return signal;
    if (task === "binary") return signal > 0.3 ? 1 : -1;
    return signal > 0.3 ? "c" : x[width - 1] > 0 ? "a" : "b";
  });
  return { X, y };
}
