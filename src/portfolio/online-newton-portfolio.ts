import { number } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { read, scratch } from "../wasm/memory.js";
import { algebra, core, portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Portfolio } from "./portfolio.js";

const options = {
  learningRate: number(0.125, "a number from 0 to 1e6", (n) => n >= 0 && n <= 1e6, "The scale of the step (delta)."),
  curvature: number(1, "a number from 1e-6 to 1e6", (n) => n >= 1e-6 && n <= 1e6, "The bend of the model (beta)."),
};

/**
 * ONS: follows the best constant mix for a quadratic model of the log wealth so far. A day costs the square of the
 * assets.
 *
 * Agarwal, Hazan, Kale and Schapire, "Algorithms for Portfolio Management Based on the Newton Method".
 *
 * @example
 * ```js
 * import { backtest, OnlineNewtonPortfolio } from "freshet-ml";
 * backtest(new OnlineNewtonPortfolio(), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class OnlineNewtonPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "OnlineNewtonPortfolio",
    task: "portfolio",
    summary: "Follows the winners by online Newton steps (ONS).",
    citation: 'Agarwal, Hazan, Kale and Schapire, "Algorithms for Portfolio Management Based on the Newton Method"',
    options,
  };

  readonly state = { hessian: new Vector(), gradients: new Vector() };

  protected override bytesFor(assets: number): number {
    return 8 * assets * (assets + 4);
  }

  protected override start(assets: number): void {
    const { hessian, gradients } = this.state;
    hessian.resize(assets * assets);
    gradients.resize(assets);
    algebra.addDiagonal(hessian.ptr, assets, 1);
  }

  protected step(x: number, assets: number): void {
    const { learningRate, curvature } = this.options;
    const [b, hessian, gradients] = [this.mix.ptr, this.state.hessian.ptr, this.state.gradients.ptr];
    const g = scratch(assets);
    core.scale(g, 1 / core.dot(b, x, assets), x, assets);
    for (let i = 0; i < assets; i++) core.addScaled(hessian + 8 * i * assets, read(g, i), g, assets);
    core.addScaled(gradients, 1 + 1 / curvature, g, assets);
    // The projection is in the norm of the Hessian: minimise b'A b / 2 - delta p.b, from yesterday's weights.
    algebra.matrixVector(g, hessian, b, assets, assets);
    core.addScaled(g, -learningRate, gradients, assets);
    portfolio.minimizeQuadratic(b, g, hessian, assets, 1e-13 * (this.days + 1000));
    core.scale(b, 1 / core.sum(b, assets), b, assets);
  }
}
