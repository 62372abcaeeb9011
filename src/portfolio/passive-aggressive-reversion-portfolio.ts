import { choice, number, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { portfolio } from "../wasm/modules.js";
import { Portfolio } from "./portfolio.js";

const options = {
  epsilon: number(0.5, "a number within ±1e12", (n) => Math.abs(n) <= 1e12, "The return above which it trades."),
  variant: choice(["hard", "linear", "squared"], "The slack: none (PAMR), linear (PAMR-1) or squared (PAMR-2)."),
  C: positive(500, "How boldly the variants with slack step."),
};

/**
 * PAMR: moves the weights just enough that the day that has passed would have returned no more than `epsilon`, and so
 * buys the losers. A day costs a few passes over the assets.
 *
 * Li, Zhao, Hoi and Gopalkrishnan, "PAMR: Passive Aggressive Mean Reversion Strategy for Portfolio Selection".
 *
 * @example
 * ```js
 * import { backtest, PassiveAggressiveReversionPortfolio } from "freshet-ml";
 * backtest(new PassiveAggressiveReversionPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class PassiveAggressiveReversionPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "PassiveAggressiveReversionPortfolio",
    task: "portfolio",
    summary: "Passive-aggressive mean reversion (PAMR).",
    citation:
      'Li, Zhao, Hoi and Gopalkrishnan, "PAMR: Passive Aggressive Mean Reversion Strategy for Portfolio Selection"',
    options,
  };

  readonly state = {};
  private readonly cap = this.options.variant === "linear" ? this.options.C : Number.POSITIVE_INFINITY;
  private readonly slack = this.options.variant === "squared" ? 0.5 / this.options.C : 0;

  protected step(x: number, assets: number): void {
    portfolio.revert(this.mix.ptr, x, assets, -1, this.options.epsilon, this.cap, this.slack, scratch(assets));
  }
}
