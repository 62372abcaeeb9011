import type { Spec } from "../core/spec.js";
import { read, write, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { HindsightPortfolio } from "./hindsight-portfolio.js";

/**
 * Holds the one asset that gained most over all the days. It needs hindsight, so it is only a yardstick.
 *
 * @example
 * ```js
 * import { backtest, BestStockPortfolio } from "freshet-ml";
 * backtest(new BestStockPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class BestStockPortfolio extends HindsightPortfolio {
  static readonly spec: Spec = {
    name: "BestStockPortfolio",
    task: "batch-portfolio",
    summary: "In hindsight, the best single asset.",
    options: {},
  };

  protected choose(values: number, days: number, assets: number): void {
    const totals = zeros(assets);
    for (let i = 0; i < days * assets; i++)
      write(totals, i % assets, read(totals, i % assets) + core.log(read(values, i)));
    this.mix.fill(0);
    this.mix.set(core.argMax(totals, assets), 1);
  }
}
