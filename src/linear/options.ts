// Options that several linear learners share.
import { choice, flag, type Option } from "../core/options.js";

/** The kinds of slack, in the order in which `slackStep` numbers them. */
export const VARIANTS = ["hard", "linear", "squared"] as const;
export type Variant = (typeof VARIANTS)[number];

export function variant(value: Variant): Option<Variant> {
  const description = 'The slack: none ("hard"), steps capped at C ("linear"), or steps softened by C ("squared").';
  return { ...choice(VARIANTS, description), default: value };
}

export function intercept(): Option<boolean> {
  return flag(true, "Learn a constant term.");
}

export function covariance(): Option<"full" | "diagonal"> {
  return choice(
    ["full", "diagonal"],
    "A full matrix costs the square of the width; a diagonal costs a row's non-zeros.",
  );
}

/** The options that every second-order learner reads. */
export interface GaussianOptions {
  readonly covariance: "full" | "diagonal";
  readonly intercept: boolean;
}
