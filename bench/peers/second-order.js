// The Mahalanobis passive-aggressive update in plain JavaScript. JSON comes in and goes out.
// It has a process of its own, because V8 slows every typed array once a WebAssembly memory has grown.
import { readFileSync } from "node:fs";
import { time } from "../timing.js";

/** In typed arrays, with no allocation, on one triangle of the matrix, which it reads once for S x. */
function plainLoop(X, y) {
  const n = X[0].length;
  const w = new Float64Array(n);
  const u = new Float64Array(n);
  const S = new Float64Array((n * (n + 1)) / 2);
  for (let i = 0; i < n; i++) S[(i * (i + 3)) / 2] = 1;
  for (let row = 0; row < X.length; row++) plainStep(w, S, u, X[row], y[row]);
  return w;
}

// Each loop is a small function, which V8 compiles to much faster code than one long one.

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
  const n = x.length;
  const loss = 1 - y * plainDot(w, x, n);
  if (loss <= 0) return;
  plainProject(S, x, u, n);
  const variance = plainDot(x, u, n);
  const step = (y * loss) / (variance + 0.5);
  for (let i = 0; i < n; i++) w[i] += step * u[i];
  plainDowndate(S, u, n, 1 / (1 + variance));
}

const given = JSON.parse(readFileSync(0, "utf8"));
const X = given.X.map((x) => Float64Array.from(x));
console.log(
  JSON.stringify({ cost: time(() => plainLoop(X, given.y), X.length, 2), weights: [...plainLoop(X, given.y)] }),
);
