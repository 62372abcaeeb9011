import type { Spec } from "../core/spec.js";
import { Vector } from "../wasm/store.js";
import { AdaptivePortfolio, adaptiveOptions } from "./adaptive-portfolio.js";
import { SALAS } from "./portfolio.js";
import { forecastOptions, PriceForecast } from "./price-forecast.js";

const options = { ...forecastOptions, ...adaptiveOptions };

/**
 * AdaOLMAR: steps towards the assets that lie below their moving averages, at a rate that it finds from the forecasts
 * so far. A day costs `window` times the assets.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 14.
 *
 * @example
 * ```js
 * import { backtest, AdaptiveMovingAveragePortfolio } from "freshet-ml";
 * backtest(new AdaptiveMovingAveragePortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class AdaptiveMovingAveragePortfolio extends AdaptivePortfolio<typeof options> {
  static readonly spec: Spec = {
    name: "AdaptiveMovingAveragePortfolio",
    task: "portfolio",
    summary: "Moving average reversion with a step that needs no tuning (AdaOLMAR).",
    citation: SALAS,
    options,
  };

  readonly state = { gradients: new Vector(), forecast: new PriceForecast(this.options) };

  protected override bytesFor(assets: number): number {
    return this.state.forecast.bytesFor(assets);
  }

  protected override start(assets: number): void {
    super.start(assets);
    this.state.forecast.start(assets);
  }

  protected step(x: number, assets: number): void {
    this.follow(this.state.forecast.step(x, assets, this.days), 1, assets);
  }
}
