import { expect } from "vitest";
import { dot, generator } from "../support/data.js";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const squaredDistance = (x, y) => x.reduce((sum, value, i) => sum + (value - y[i]) ** 2, 0);
export const gaussian = (gamma) => (x, y) => Math.exp(-gamma * squaredDistance(x, y));
export const estimate = (map, x, y) => dot(map.transform(x), map.transform(y));
export const axis = (width, index, length = 1) => times(width, (i) => (i === index ? length : 0));

export function rows(count, width, seed = 1, scale = 1) {
  const random = generator(seed);
  return times(count, () => random.vector(width).map((value) => scale * value));
}

export function variance(values) {
  const center = mean(values);
  return mean(values.map((value) => (value - center) ** 2));
}

/** Asserts that independent draws have this mean, to within four standard errors. */
export function expectMean(draws, expected) {
  expect(Math.abs(mean(draws) - expected)).toBeLessThan(4 * Math.sqrt(variance(draws) / draws.length) + 1e-5);
}
