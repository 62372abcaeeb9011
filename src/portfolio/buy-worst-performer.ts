import type { Spec } from "../core/spec.js";
import { read, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { AllInPortfolio, allInOptions } from "./all-in-portfolio.js";
import { SALAS } from "./portfolio.js";

/**
 * SingleOLMAX: puts everything on the asset that did worst on the last day, the first of them on a tie. A day costs a
 * pass over the assets.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 11.
 *
 * @example
 * ```js
 * import { backtest, BuyWorstPerformer } from "freshet-ml";
 * backtest(new BuyWorstPerformer({ whenNoSignal: "cash" }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class BuyWorstPerformer extends AllInPortfolio<typeof allInOptions> {
  static readonly spec: Spec = {
    name: "BuyWorstPerformer",
    task: "portfolio",
    summary: "Puts everything on the last day's worst asset (SingleOLMAX).",
    citation: SALAS,
    options: allInOptions,
  };

  readonly state = {};

  protected step(x: number, assets: number): void {
    const losses = scratch(assets);
    core.scale(losses, -1, x, assets);
    const worst = core.argMax(losses, assets);
    this.bet(worst, read(x, worst) < 1);
  }
}
