// The random draws of the Fourier map, in turns. Each input column has a stream of its own, so that a column's
// frequencies do not depend on how wide the rows are. `random` is room for a generator.
import { normal, seedRandom, uniform } from "../math/random";

export function drawPhases(out: usize, n: i32, random: usize, seed: f64): void {
  seedRandom(random, seed, 0);
  for (let k = 0; k < n; k++) store<f32>(out + ((<usize>k) << 2), <f32>uniform(random));
}

export function drawFrequencies(out: usize, n: i32, random: usize, seed: f64, column: i32, gamma: f64): void {
  seedRandom(random, seed, <f64>column + 1);
  const deviation = sqrt(2 * gamma) / (2 * Math.PI);
  for (let k = 0; k < n; k++) store<f32>(out + ((<usize>k) << 2), <f32>(deviation * normal(random)));
}
