import { fraction, type Option, option, positive } from "../core/options.js";
import { describe, UsageError } from "../errors.js";
import { core } from "../wasm/modules.js";

/** A loss that is convex in the prediction. A classifier's prediction is its margin, and its target is -1 or +1. */
export interface Loss {
  value(prediction: number, target: number): number;
  /** The derivative of `value` in the prediction; at a kink, any slope between those of its sides. */
  slope(prediction: number, target: number): number;
}

interface LossSettings {
  readonly loss: string;
  readonly quantile?: number;
  readonly huberWidth?: number;
}

const CLASSIFICATION: Record<string, () => Loss> = {
  logistic: () => ({
    value: (f, y) => Math.max(-y * f, 0) + core.log(1 + core.exp(-Math.abs(f))),
    slope: (f, y) => -y * core.sigmoid(-y * f),
  }),
  hinge: () => ({ value: (f, y) => Math.max(1 - y * f, 0), slope: (f, y) => (y * f < 1 ? -y : 0) }),
  squaredHinge: () => ({
    value: (f, y) => (y * f < 1 ? ((f - y) * (f - y)) / 2 : 0),
    slope: (f, y) => (y * f < 1 ? f - y : 0),
  }),
};

const REGRESSION: Record<string, (settings: LossSettings) => Loss> = {
  absolute: () => ({ value: (f, y) => Math.abs(f - y), slope: (f, y) => Math.sign(f - y) }),
  squared: () => ({ value: (f, y) => ((f - y) * (f - y)) / 2, slope: (f, y) => f - y }),
  huber: ({ huberWidth = 1 }) => {
    const slope = (f: number, y: number): number => Math.min(Math.max(f - y, -huberWidth), huberWidth);
    return { value: (f, y) => slope(f, y) * (f - y - slope(f, y) / 2), slope };
  },
  quantile: ({ quantile = 0.5 }) => {
    const slope = (f: number, y: number): number => (f > y ? 1 - quantile : -quantile);
    return { value: (f, y) => slope(f, y) * (f - y), slope };
  },
};

const defined = /* @__PURE__ */ new Map<string, Loss>();

/**
 * Gives a loss of your own a name, for the `loss` option of the generalised passive-aggressive learners. A saved model
 * holds only the name, so define it again before loading. The functions must not throw, and a row on which they are
 * not finite causes no step.
 *
 * @example
 * ```js
 * import { defineLoss, GeneralizedPassiveAggressiveRegressor } from "freshet-ml";
 * defineLoss("pseudoHuber", {
 *   value: (f, y) => Math.sqrt(1 + (f - y) * (f - y)) - 1,
 *   slope: (f, y) => (f - y) / Math.sqrt(1 + (f - y) * (f - y)),
 * });
 * const model = new GeneralizedPassiveAggressiveRegressor({ loss: "pseudoHuber" });
 * ```
 */
export function defineLoss(name: string, loss: Loss): void {
  const refuse = (problem: string): UsageError => new UsageError("INVALID_OPTION", `defineLoss: ${problem}.`);
  if (typeof name !== "string" || Object.hasOwn(CLASSIFICATION, name) || Object.hasOwn(REGRESSION, name))
    throw refuse(`the name must be a string that no built-in loss has, not ${describe(name)}`);
  for (const part of ["value", "slope"] as const) {
    if (typeof loss?.[part] !== "function" || typeof loss[part](0.5, 1) !== "number")
      throw refuse(`"${part}" must be a function from (prediction, target) to a number`);
  }
  defined.set(name, loss);
}

function lossOption(builtIn: object): Option<string> {
  const names = Object.keys(builtIn);
  const accepts = (name: unknown): boolean => names.includes(name as string) || defined.has(name as string);
  const expected = `one of ${names.map(describe).join(", ")}, or a name given to defineLoss`;
  return option(names[0], expected, accepts, "The loss to reduce.");
}

export const classificationLossOptions = { loss: lossOption(CLASSIFICATION) };

export const regressionLossOptions = {
  loss: lossOption(REGRESSION),
  quantile: fraction(0.5, "(0, 1)", "The share of targets that the quantile loss leaves below the prediction."),
  huberWidth: positive(1, "The error at which the Huber loss turns from squared to linear."),
};

/** The loss that checked options name. */
export function lossOf(settings: LossSettings): Loss {
  return defined.get(settings.loss) ?? CLASSIFICATION[settings.loss]?.() ?? REGRESSION[settings.loss](settings);
}
