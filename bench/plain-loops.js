// Linear learners and the Fourier map as one would write them with care in plain JavaScript: typed arrays, and no
// allocation in a loop.

// The width and the arrays are constants, which lets V8 compile them in and drop its bounds checks.
const n = 128;
const w = new Float64Array(n);
const u = new Float64Array(n);
const S = new Float64Array((n * (n + 1)) / 2);

/** The Mahalanobis passive-aggressive update, on one triangle of the matrix, which it reads once for S x. */
export function plainSecondOrder(X, y) {
  if (X[0].length !== n) throw new Error(`The plain second-order loop takes ${n} inputs`);
  w.fill(0);
  S.fill(0);
  for (let i = 0; i < n; i++) S[(i * (i + 3)) / 2] = 1;
  for (let row = 0; row < X.length; row++) plainStep(w, S, u, X[row], y[row]);
  return w;
}

function plainDot(a, b, n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

function plainProject(S, x, u, n) {
  for (let i = 0, at = 0; i < n; i++) {
    const xi = x[i];
    let sum = 0;
    for (let j = 0; j < i; j++) {
      const entry = S[at + j];
      sum += entry * x[j];
      u[j] += entry * xi;
    }
    u[i] = sum + S[at + i] * xi;
    at += i + 1;
  }
}

function plainDowndate(S, u, n, shrink) {
  for (let i = 0, at = 0; i < n; i++) {
    const factor = shrink * u[i];
    for (let j = 0; j <= i; j++) S[at + j] -= factor * u[j];
    at += i + 1;
  }
}

function plainStep(w, S, u, x, y) {
  const loss = 1 - y * plainDot(w, x, n);
  if (loss <= 0) return;
  plainProject(S, x, u, n);
  const variance = plainDot(x, u, n);
  const step = (y * loss) / (variance + 0.5);
  for (let i = 0; i < n; i++) w[i] += step * u[i];
  plainDowndate(S, u, n, 1 / (1 + variance));
}

/** One pass of PA-I with C = 1. */
export function plainHinge(X, y) {
  const n = X[0].length;
  const w = new Float64Array(n);
  for (let row = 0; row < X.length; row++) {
    const x = X[row];
    const loss = 1 - y[row] * plainDot(w, x, n);
    if (loss <= 0) continue;
    const step = y[row] * Math.min(1, loss / plainDot(x, x, n));
    for (let i = 0; i < n; i++) w[i] += step * x[i];
  }
  return w;
}

/** A function from a row to its Fourier features, which it writes over the last row's. */
export function plainFourier(width, components) {
  const frequencies = Array.from({ length: components }, () =>
    Float64Array.from({ length: width }, () => (Math.random() - 0.5) / 4),
  );
  const phases = Float64Array.from(frequencies, () => 2 * Math.PI * Math.random());
  const out = new Float64Array(components);
  const amplitude = Math.sqrt(2 / components);
  return (x) => {
    for (let k = 0; k < components; k++) out[k] = amplitude * Math.cos(plainDot(frequencies[k], x, width) + phases[k]);
    return out;
  };
}
