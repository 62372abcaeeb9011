import {
  AdaptiveKalmanRegressor,
  SelfTuningVariationalRegressor,
  VariationalPassiveAggressiveRegressor,
} from "freshet-ml";
import { forecastNile, nileFigures } from "../nile.js";

export const citation =
  'Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression"';

const LATER = "log-likelihood after the first row";

export const experiments = [
  [
    "ADA-BYPASS",
    () => new SelfTuningVariationalRegressor(),
    [0.72, 0.42, 0.54, -754.2],
    [undefined, undefined, undefined, -778.5],
  ],
  ["BYPASS", () => new VariationalPassiveAggressiveRegressor(), [], [0.7245, 0.4249, 0.5429, -778.9]],
  [
    "exact noise",
    () => new SelfTuningVariationalRegressor({ noiseUpdate: "exact" }),
    [],
    [0.7432, 0.4353, 0.5576, -727.7],
  ],
  [
    "Kalman",
    () => new AdaptiveKalmanRegressor(),
    [0.85, 0.45, 0.62, -971.78],
    [0.887, 0.452, 0.633, -833.2],
    "log-likelihood",
  ],
].map(([name, make, published, reference, likelihood = LATER]) => ({
  name: `Nile, ${name}`,
  quick: true,
  run: () => nileFigures(forecastNile(make()), likelihood, published, reference),
}));
