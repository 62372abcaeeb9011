import { number } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { copy } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Portfolio } from "./portfolio.js";

const options = {
  learningRate: number(0.05, "a number from 0 to 1e6", (n) => n >= 0 && n <= 1e6, "The step on the log weights."),
};

/**
 * EG: leans a little towards the assets that did well. A day costs an exponential for each asset.
 *
 * Helmbold, Schapire, Singer and Warmuth, "On-Line Portfolio Selection Using Multiplicative Updates".
 *
 * @example
 * ```js
 * import { backtest, ExponentiatedGradientPortfolio } from "freshet-ml";
 * backtest(new ExponentiatedGradientPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class ExponentiatedGradientPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "ExponentiatedGradientPortfolio",
    task: "portfolio",
    summary: "Follows the winners by multiplicative steps (EG).",
    citation: 'Helmbold, Schapire, Singer and Warmuth, "On-Line Portfolio Selection Using Multiplicative Updates"',
    options,
  };

  readonly state = { logWeights: new Vector() };

  protected override start(assets: number): void {
    this.state.logWeights.resize(assets);
  }

  protected step(x: number, assets: number): void {
    const b = this.mix.ptr;
    const logWeights = this.state.logWeights.ptr;
    core.addScaled(logWeights, this.options.learningRate / core.dot(b, x, assets), x, assets);
    copy(b, logWeights, assets);
    core.softmax(b, assets);
  }
}
