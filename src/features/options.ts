// The options that several feature maps share.
import { choice, integer, nonNegative, number, type Option, option, positive } from "../core/options.js";

const MOST_COMPONENTS = 1 << 20;

/** A kernel's `gamma`, or "auto" to take it from a sample. */
export type Gamma = number | "auto";

export function components(value: number, most: number = MOST_COMPONENTS): Option<number> {
  return integer(value, 1, most, "The number of outputs.");
}

/** `components`, for a map whose outputs come in pairs. */
export function evenComponents(value: number): Option<number> {
  const test = (n: number): boolean => n % 2 === 0 && n >= 2 && n <= MOST_COMPONENTS;
  return number(value, `an even number from 2 to ${MOST_COMPONENTS}`, test, "The number of outputs.");
}

export function gamma(value: Gamma, kernel = "The kernel is exp(-gamma * squared distance)."): Option<Gamma> {
  const accepts = (given: unknown): boolean => given === "auto" || positive(1, "").accepts(given);
  const description = `${kernel} With "auto" it is fitted on a sample, so that the median pair of rows has kernel 1/e.`;
  return option(value, 'a finite number above 0, or "auto"', accepts, description);
}

export function warmup(value: number): Option<number> {
  return integer(value, 1, 1 << 20, "How many rows a pipeline holds back to fit the map on, if it needs fitting.");
}

/** The options of the kernel (gamma * x.y + offset)^degree. */
export function polynomial(): { degree: Option<number>; gamma: Option<number>; offset: Option<number> } {
  return {
    degree: integer(2, 1, 64, "The kernel is (gamma * x.y + offset)^degree."),
    gamma: positive(1, "The kernel's factor on the dot product."),
    offset: nonNegative(0, "The kernel's constant. Above 0 it brings in all the lower degrees."),
  };
}

/** The numbers in which a sketch works, and how it lays them out. */
export type SketchOutput = "complexToReal" | "real" | "complex";

export function sketchOutput(first: SketchOutput = "complexToReal"): Option<SketchOutput> {
  const description =
    '"real" uses real weights. "complexToReal" uses complex ones, and gives the real parts and then the imaginary ' +
    'ones. "complex" gives each real part beside its imaginary one, for a learner of complex features.';
  return { ...choice<SketchOutput>(["complexToReal", "real", "complex"], description), default: first };
}
