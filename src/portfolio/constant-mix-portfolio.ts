import { type Given, invalidOption, list, nonNegative, optional } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { Portfolio, type portfolioOptions } from "./portfolio.js";

const options = {
  mix: optional(list([], nonNegative(0, ""), "The part of each asset, in any unit. By default the parts are equal.")),
};

/**
 * Trades back to the same weights every day.
 *
 * Cover, "Universal Portfolios".
 *
 * @example
 * ```js
 * import { backtest, ConstantMixPortfolio } from "freshet-ml";
 * backtest(new ConstantMixPortfolio({ mix: [60, 40] }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class ConstantMixPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "ConstantMixPortfolio",
    task: "portfolio",
    summary: "Rebalances to a fixed mix every day (CRP).",
    citation: 'Cover, "Universal Portfolios"',
    options,
  };

  readonly state = {};

  constructor(given?: Given<typeof options & typeof portfolioOptions>) {
    super(given);
    const { mix, assets } = this.options;
    if (mix && !mix.some((part) => part > 0)) throw invalidOption(this.name, "mix", "must have a part above 0");
    if (mix && assets && mix.length !== assets) throw invalidOption(this.name, "mix", `must have ${assets} parts`);
  }

  override get assets(): number {
    return this.options.mix?.length ?? super.assets;
  }

  protected override opening(assets: number): Float64Array {
    const { mix } = this.options;
    if (!mix) return super.opening(assets);
    const largest = mix.reduce((most, part) => Math.max(most, part));
    const total = mix.reduce((sum, part) => sum + part / largest, 0);
    return Float64Array.from(mix, (part) => part / largest / total);
  }

  protected step(): void {}
}
