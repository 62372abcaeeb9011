import type { Spec } from "../core/spec.js";
import { portfolio } from "../wasm/modules.js";
import { Portfolio } from "./portfolio.js";

/**
 * Buys every asset in equal parts and never trades again: the yardstick for the other strategies.
 *
 * @example
 * ```js
 * import { backtest, MarketPortfolio } from "freshet-ml";
 * backtest(new MarketPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class MarketPortfolio extends Portfolio {
  static readonly spec: Spec = {
    name: "MarketPortfolio",
    task: "portfolio",
    summary: "The market: buys equal parts of every asset, and holds them.",
    options: {},
  };

  readonly state = {};

  protected step(x: number, assets: number): void {
    portfolio.hold(this.mix.ptr, x, assets);
  }
}
