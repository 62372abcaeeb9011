import { choice, number } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Portfolio } from "./portfolio.js";

const options = {
  epsilon: number(0.5, "a number within ±1e12", (n) => Math.abs(n) <= 1e12, "The return above which it trades."),
  deviations: number(2, "a number from 0 to 100", (n) => n >= 0 && n <= 100, "The confidence (phi), in deviations."),
  constraint: choice(["deviation", "variance"], "Whether the margin is in deviations, or in variances."),
};

/**
 * CWMR: like PAMR, but keeps a variance for each weight, and moves the less certain ones further. A day costs a few
 * passes over the assets.
 *
 * Li, Hoi, Zhao and Gopalkrishnan, "Confidence Weighted Mean Reversion Strategy for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { backtest, ConfidenceWeightedReversionPortfolio } from "freshet-ml";
 * backtest(new ConfidenceWeightedReversionPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class ConfidenceWeightedReversionPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "ConfidenceWeightedReversionPortfolio",
    task: "portfolio",
    summary: "Confidence-weighted mean reversion (CWMR).",
    citation:
      'Li, Hoi, Zhao and Gopalkrishnan, "Confidence Weighted Mean Reversion Strategy for Online Portfolio Selection"',
    options,
  };

  readonly state = { variances: new Vector() };

  protected override start(assets: number): void {
    this.state.variances.resize(assets);
    this.state.variances.fill(1 / (assets * assets));
  }

  protected step(x: number, assets: number): void {
    const { deviations, epsilon, constraint } = this.options;
    const form = Number(constraint === "deviation");
    portfolio.revertWithConfidence(this.mix.ptr, this.state.variances.ptr, x, assets, deviations, epsilon, form);
  }
}
