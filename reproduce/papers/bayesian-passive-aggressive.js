import { BayesianPassiveAggressiveRegressor } from "freshet-ml";
import { forecastNile, nileFigures } from "../nile.js";

export const citation = 'Salas, "Bayesian Online Learning for Online Portfolio Selection", chapter 4';

const PUBLISHED = [0.72, 0.42, 0.54, -754.2];
const exact = (model, x, y) => model.logDensity(x, y);

export const experiments = [
  ["fixed noise", {}, [], [0.7845, 0.4847, 0.6076, -832.6]],
  ["self-tuning", { selfTuning: true }, PUBLISHED, [0.7693, 0.4717, 0.5957, -773.3]],
  ["self-tuning and drifting", { selfTuning: true, processNoise: 0.001 }, PUBLISHED, [0.7095, 0.3996, 0.5339, -699.6]],
].map(([name, options, published, reference]) => ({
  name: `Nile, ${name}`,
  quick: true,
  run: () =>
    nileFigures(
      forecastNile(new BayesianPassiveAggressiveRegressor(options), exact),
      "log-likelihood",
      published,
      reference,
    ),
}));
