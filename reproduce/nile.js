// The one-step forecasts of the Nile's yearly minima, by which two papers are judged.
import { mean, readCsv } from "./data.js";

/** The errors and the log-likelihood in metres, of a model that sees the series z-scored. It is judged by `logDensity`, a Gaussian's by default. */
export function forecastNile(model, logDensity = gaussianLogDensity) {
  const { y } = readCsv("streams/nile-minima.csv");
  const centre = mean(y);
  const deviation = Math.sqrt(mean(y.map((value) => (value - centre) ** 2)));
  const series = y.map((value) => (value - centre) / deviation);
  const errors = [];
  const densities = [];
  for (let t = 1; t < series.length; t++) {
    errors.push((Math.abs(series[t] - model.predict([series[t - 1]])) * deviation) / 100);
    densities.push(logDensity(model, [series[t - 1]], series[t]) - Math.log(deviation / 100));
    model.learn([series[t - 1]], series[t]);
  }
  const sorted = errors.toSorted((a, b) => a - b);
  return {
    RMSE: Math.sqrt(mean(errors.map((error) => error * error))),
    "median error": (sorted[sorted.length / 2 - 1] + sorted[sorted.length / 2]) / 2,
    MAE: mean(errors),
    "log-likelihood": densities.reduce((sum, density) => sum + density),
    "log-likelihood after the first row": densities.slice(1).reduce((sum, density) => sum + density),
  };
}

function gaussianLogDensity(model, x, y) {
  const { mean, variance } = model.predictDistribution(x);
  return -(Math.log(2 * Math.PI * variance) + (y - mean) ** 2 / variance) / 2;
}

/** The three errors and one log-likelihood, beside the published and reference figures in that order. */
export const nileFigures = (result, likelihood, published, reference) =>
  ["RMSE", "median error", "MAE", likelihood].map((name, i) => ({
    name,
    ours: result[name],
    published: published[i],
    reference: reference[i],
    tolerance: i === 3 ? 1 : reference[i] === undefined ? 0.01 : 0.002,
  }));
