import { choice, number } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { portfolio } from "../wasm/modules.js";
import { Portfolio } from "./portfolio.js";
import { forecastOptions, PriceForecast } from "./price-forecast.js";

const options = {
  ...forecastOptions,
  epsilon: number(
    10,
    "a number within ±1e12",
    (n) => Math.abs(n) <= 1e12,
    "The expected return below which it trades.",
  ),
  opening: choice(
    ["average", "repeat"],
    "Until the window is full: average the prices so far, or, as the OLPS toolbox does, wait a day and then expect each day to repeat.",
  ),
};

/**
 * OLMAR: expects each price to return to its moving average, and moves the weights just enough to expect a return of
 * `epsilon`. A day costs `window` times the assets.
 *
 * Li and Hoi, "On-Line Portfolio Selection with Moving Average Reversion".
 *
 * @example
 * ```js
 * import { backtest, MovingAverageReversionPortfolio } from "freshet-ml";
 * backtest(new MovingAverageReversionPortfolio({ average: "exponential" }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class MovingAverageReversionPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "MovingAverageReversionPortfolio",
    task: "portfolio",
    summary: "Online moving average reversion (OLMAR).",
    citation: 'Li and Hoi, "On-Line Portfolio Selection with Moving Average Reversion"',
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
    const { opening, window, epsilon } = this.options;
    const z = this.state.forecast.step(x, assets, this.days);
    const repeats = opening === "repeat" && this.days <= window;
    if (repeats && this.days === 1) return;
    portfolio.revert(this.mix.ptr, repeats ? x : z, assets, 1, epsilon, Number.POSITIVE_INFINITY, 0, scratch(assets));
  }
}
