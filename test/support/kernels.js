// Naive kernel expansions, for the twins of the kernel learners.
import { problem } from "./data.js";

export const GAMMA = 0.7;
export const gaussian = (a, b) => Math.exp(-GAMMA * a.reduce((sum, value, j) => sum + (value - b[j]) ** 2, 0));

/** The value at x of terms `{ x, a }`, with another coefficient if `key` names one. */
export const valueAt = (terms, x, key = "a", kernel = gaussian) =>
  terms.reduce((sum, term) => sum + term[key] * kernel(term.x, x), 0);

export const PROBES = problem("binary", 8, { seed: 7 }).X;
export const scoresOf = (model) => PROBES.map((x) => model.score(x));
