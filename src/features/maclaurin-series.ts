// A kernel as a power series in x.y, with an independent sketch for each degree.
// Wacker, "Random Features for Dot Product Kernels and Beyond", section 5.3.
import { choice, integer, invalidOption, nonNegative } from "../core/options.js";
import { MAX_MAGNITUDE, type Row } from "../core/row.js";
import { write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { SketchOutput } from "./options.js";
import { type Plan, runPlan } from "./planned-map.js";
import { type ProductWeights, productPlan, samplesOf } from "./product-plan.js";
import { power } from "./sketch-variance.js";

export const seriesOptions = {
  kernel: choice(
    ["gaussian", "polynomial", "exponential"],
    "exp(-gamma * squared distance), (gamma * x.y + offset)^degree, or exp(gamma * x.y).",
  ),
  degree: integer(3, 1, 64, "The degree of the polynomial kernel."),
  offset: nonNegative(1, "The constant of the polynomial kernel."),
  maxDegree: integer(10, 1, 64, "The highest term of the series that may be kept."),
};

export interface SeriesSettings {
  readonly kernel: "gaussian" | "polynomial" | "exponential";
  readonly gamma: number;
  readonly degree: number;
  readonly offset: number;
  readonly maxDegree: number;
  readonly components: number;
  readonly weights: ProductWeights;
  readonly output: SketchOutput;
  readonly seed: number;
}

/** The factor on x.y in the series. */
export function dotScale({ kernel, gamma }: SeriesSettings): number {
  return kernel === "gaussian" ? 2 * gamma : gamma;
}

/** The series' coefficients from degree 0, up to the highest that may be kept. */
export function coefficients({ kernel, degree, offset, maxDegree }: Omit<SeriesSettings, "gamma">): number[] {
  const isPolynomial = kernel === "polynomial";
  // Without an offset a polynomial has one term, which must be kept.
  const top = !isPolynomial ? maxDegree : offset === 0 ? degree : Math.min(degree, maxDegree);
  const terms = [1];
  for (let j = 1; j <= top; j++) terms.push((terms[j - 1] * (isPolynomial ? degree - j + 1 : 1)) / j);
  return isPolynomial ? terms.map((binomial, j) => binomial * power(offset, degree - j)) : terms;
}

/** The samples to share among the degrees from 1 up, the constant having taken one. */
export function sampleBudget(owner: string, options: { output: SketchOutput; components: number }): number {
  const budget = samplesOf(owner, options) - 1;
  if (budget < 1) throw invalidOption(owner, "components", "must leave room for a sketch beside the constant term");
  return budget;
}

/** Sketches degree j with `counts[j]` samples, weighted by `terms[j]`. The constant comes first. */
export function seriesPlan(
  settings: SeriesSettings,
  terms: readonly number[],
  counts: readonly number[],
  width: number,
): Plan {
  const planes = settings.output === "real" ? 1 : 2;
  const gamma = dotScale(settings);
  const parts = counts.flatMap((count, degree) => {
    if (degree === 0 || count === 0) return [];
    const components = planes * count;
    const plan = productPlan({ ...settings, components, degree, gamma, offset: 0 }, width, degree + 1);
    return [{ plan, components, amplitude: Math.sqrt(terms[degree]) }];
  });
  const writeSeries = (out: number, row: Row): void => {
    const squaredLength = core.dot(row.values, row.values, row.count);
    const envelope = settings.kernel === "gaussian" ? core.exp(-settings.gamma * squaredLength) : 1;
    write(out, 0, envelope * Math.sqrt(terms[0]));
    write(out, 1, 0);
    let next = out + 8 * planes;
    for (const { plan, components, amplitude } of parts) {
      runPlan(plan, next, row);
      core.scale(next, envelope * amplitude, next, components);
      next += 8 * components;
    }
    core.clamp(out, settings.components, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  };
  return { write: writeSeries };
}
