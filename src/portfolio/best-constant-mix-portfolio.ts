import type { Spec } from "../core/spec.js";
import { scratch, scratchBytes, writeInt } from "../wasm/memory.js";
import { portfolio } from "../wasm/modules.js";
import { HindsightPortfolio } from "./hindsight-portfolio.js";

/**
 * BCRP: the constant mix that earns most over all the days. It needs hindsight, so it is only a yardstick. Each of a
 * few Newton steps costs days times assets.
 *
 * Cover, "Universal Portfolios".
 *
 * @example
 * ```js
 * import { backtest, BestConstantMixPortfolio } from "freshet-ml";
 * backtest(new BestConstantMixPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class BestConstantMixPortfolio extends HindsightPortfolio {
  static readonly spec: Spec = {
    name: "BestConstantMixPortfolio",
    task: "batch-portfolio",
    summary: "In hindsight, the best constant rebalanced mix (BCRP).",
    citation: 'Cover, "Universal Portfolios"',
    options: {},
  };

  protected override bytesFor(assets: number): number {
    return 8 * assets * (assets + 6);
  }

  protected choose(values: number, days: number, assets: number): void {
    const all = scratchBytes(4 * days);
    for (let day = 0; day < days; day++) writeInt(all, day, day);
    portfolio.maximizeGrowth(this.mix.ptr, values, assets, all, days, 0, scratch(days + assets * (assets + 5)));
  }
}
