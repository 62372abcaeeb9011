import type { Spec } from "../core/spec.js";
import { Vector } from "../wasm/store.js";
import { AdaptivePortfolio, adaptiveOptions } from "./adaptive-portfolio.js";
import { SALAS } from "./portfolio.js";

/**
 * AdaPAMR: steps away from the last day's winners, at a rate that it finds from the returns so far. A day costs a few
 * passes over the assets.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 13.
 *
 * @example
 * ```js
 * import { backtest, AdaptiveMeanReversionPortfolio } from "freshet-ml";
 * backtest(new AdaptiveMeanReversionPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class AdaptiveMeanReversionPortfolio extends AdaptivePortfolio<typeof adaptiveOptions> {
  static readonly spec: Spec = {
    name: "AdaptiveMeanReversionPortfolio",
    task: "portfolio",
    summary: "Mean reversion with a step that needs no tuning (AdaPAMR).",
    citation: SALAS,
    options: adaptiveOptions,
  };

  readonly state = { gradients: new Vector() };

  protected step(x: number, assets: number): void {
    this.follow(x, -1, assets);
  }
}
