import type { Spec } from "../core/spec.js";
import { read } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { AllInPortfolio, allInOptions } from "./all-in-portfolio.js";
import { SALAS } from "./portfolio.js";
import { forecastOptions, PriceForecast } from "./price-forecast.js";

const options = { ...forecastOptions, ...allInOptions };

/**
 * MultiOLMAX: puts everything on the asset that lies furthest below its moving average, the first of them on a tie. A
 * day costs `window` times the assets.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 12.
 *
 * @example
 * ```js
 * import { backtest, MaximumReversionPortfolio } from "freshet-ml";
 * backtest(new MaximumReversionPortfolio({ window: 3 }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class MaximumReversionPortfolio extends AllInPortfolio<typeof options> {
  static readonly spec: Spec = {
    name: "MaximumReversionPortfolio",
    task: "portfolio",
    summary: "Puts everything on the asset furthest below its moving average (MultiOLMAX).",
    citation: SALAS,
    options,
  };

  readonly state = { forecast: new PriceForecast(this.options) };

  protected override bytesFor(assets: number): number {
    return this.state.forecast.bytesFor(assets);
  }

  protected override start(assets: number): void {
    this.state.forecast.start(assets);
  }

  protected step(x: number, assets: number): void {
    const z = this.state.forecast.step(x, assets, this.days);
    const best = core.argMax(z, assets);
    this.bet(best, read(z, best) > 1);
  }
}
