// How well a map's dot products match a kernel.

function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const gaussianKernel = (gamma) => (x, y) => Math.exp(-gamma * (dot(x, x) + dot(y, y) - 2 * dot(x, y)));
export const polynomialKernel =
  ({ degree, gamma = 1, offset = 0 }) =>
  (x, y) =>
    (gamma * dot(x, y) + offset) ** degree;

export function unitLength(x) {
  const length = Math.sqrt(dot(x, x)) || 1;
  return x.map((value) => value / length);
}

/** The Frobenius norm of the error in the rows' kernel matrix, relative to that of the matrix. */
export function kernelError(map, X, kernel) {
  const Z = map.transformMany(X);
  let [error, total] = [0, 0];
  for (let i = 0; i < X.length; i++) {
    for (let j = 0; j <= i; j++) {
      const exact = kernel(X[i], X[j]);
      const copies = i === j ? 1 : 2;
      error += copies * (dot(Z[i], Z[j]) - exact) ** 2;
      total += copies * exact ** 2;
    }
  }
  return Math.sqrt(error / total);
}
