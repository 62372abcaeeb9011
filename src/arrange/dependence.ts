import { copy, heap, read, readInt, scratch } from "../wasm/memory.js";
import { algebra, arrange, core } from "../wasm/modules.js";

function center(kernel: number, n: number): void {
  const sums = scratch(2 * n);
  arrange.marginSums(sums, kernel, n);
  arrange.addMargins(kernel, n, sums, -1 / n, core.sum(sums, n) / (n * n));
}

/**
 * Kernelized sorting (Eq. 3.2 of Djuric's thesis): replaces the int32 matching with the best assignment for the gains
 * K P L, until their dependence stops rising. It centres both kernels in place.
 */
export function climbDependence(matching: number, K: number, L: number, n: number, iterations: number): void {
  center(K, n);
  center(L, n);
  const [permuted, gains, next, work] = [n * n, n * n, n, 5 * n].map(scratch);
  const total = (columns: number): number => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += read(gains, i * n + readInt(columns, i));
    return sum;
  };
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (let i = 0; i < n; i++) copy(gains + 8 * i * n, L + 8 * readInt(matching, i) * n, n);
    algebra.transpose(permuted, gains, n, n);
    algebra.multiplyTransposed(gains, K, permuted, n, n, n);
    arrange.assign(next, gains, n, work);
    if (!(total(next) > total(matching) * (1 + 1e-12))) return;
    heap.u8.copyWithin(matching, next, next + 4 * n);
  }
}
