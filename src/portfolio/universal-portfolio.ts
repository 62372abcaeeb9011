import { integer, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { ExpertPool } from "./expert-pool.js";
import { Portfolio } from "./portfolio.js";

const options = {
  members: integer(1000, 1, 1 << 20, "The number of constant mixes."),
  seed: seed(),
};

/**
 * UP: spreads the money over constant mixes drawn evenly from all that there are, and lets each keep what it earns. A
 * day costs `members` times the assets.
 *
 * Cover, "Universal Portfolios".
 *
 * @example
 * ```js
 * import { backtest, UniversalPortfolio } from "freshet-ml";
 * backtest(new UniversalPortfolio({ members: 200 }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class UniversalPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "UniversalPortfolio",
    task: "portfolio",
    summary: "Averages random constant mixes by their wealth (UP).",
    citation: 'Cover, "Universal Portfolios"',
    options,
  };

  readonly state = { pool: new ExpertPool() };

  protected override bytesFor(assets: number): number {
    return 8 * this.options.members * (assets + 2);
  }

  protected override start(assets: number): void {
    const { pool } = this.state;
    const random = scratchRandom(this.options.seed, 0);
    pool.start(this.options.members, assets);
    // Normalised exponential draws are uniform on the simplex.
    for (let member = 0; member < pool.size; member++) {
      const mix = pool.mix(member);
      for (let i = 0; i < assets; i++) write(mix, i, 1e-300 - core.log(1 - core.uniform(random)));
      core.scale(mix, 1 / core.sum(mix, assets), mix, assets);
    }
  }

  protected step(x: number): void {
    this.state.pool.earn(x);
    this.state.pool.blend(this.mix.ptr);
  }
}
