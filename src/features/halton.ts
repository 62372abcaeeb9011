import { core } from "../wasm/modules.js";

/** The dimensions for which a Halton sequence is offered. Later ones would be no more even than chance. */
export const HALTON_DIMENSIONS = 256;

function prime(index: number): number {
  const primes = [2];
  for (let n = 3; primes.length <= index; n += 2) if (primes.every((p) => n % p !== 0)) primes.push(n);
  return primes[index];
}

/**
 * One dimension of a Halton sequence, in (0, 1). Each digit is scrambled by a random linear map (Matoušek, "On the
 * L2-Discrepancy for Anchored Boxes"), which leaves each point uniform and breaks the likeness of large bases.
 */
export function halton(random: number, dimension: number, count: number): (index: number) => number {
  const base = prime(dimension);
  const maps: [number, number][] = [];
  for (let reach = 1; reach < count; reach *= base)
    maps.push([1 + core.below(random, base - 1), core.below(random, base)]);
  return (index) => {
    let point = 0;
    let unit = 1;
    let rest = index;
    for (const [slope, shift] of maps) {
      unit /= base;
      point += unit * ((slope * (rest % base) + shift) % base);
      rest = Math.floor(rest / base);
    }
    return Math.min(Math.max(point + unit * core.uniform(random), 1e-12), 1 - 1e-12);
  };
}
