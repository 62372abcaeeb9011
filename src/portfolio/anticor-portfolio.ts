import { flag, integer } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Spec } from "../core/spec.js";
import { copy, read, scratch, write } from "../wasm/memory.js";
import { algebra, core, portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ExpertPool } from "./expert-pool.js";
import { Portfolio } from "./portfolio.js";

const options = {
  window: integer(30, 2, 1000, "The longest window, in days."),
  compounded: flag(true, "Run Anticor again over the experts' own returns, rather than just holding the experts."),
};

/** One expert for each window, over some assets. */
class Layer extends Part {
  /** `logs` has, for each asset, its log relatives of the last two longest windows, oldest first. */
  readonly state = { pool: new ExpertPool(), logs: new Vector() };

  constructor(private readonly longest: number) {
    super();
  }

  start(assets: number): void {
    this.state.pool.start(this.longest - 1, assets);
    this.state.logs.resize(2 * this.longest * assets);
  }

  /** Takes a day, and returns scratch with what each expert earned on it. */
  step(x: number, assets: number, days: number): number {
    const { pool } = this.state;
    const stride = 2 * this.longest;
    const logs = this.state.logs.ptr;
    const growth = pool.earn(x);
    copy(logs, logs + 8, stride * assets - 1);
    for (let i = 0; i < assets; i++) write(logs, (i + 1) * stride - 1, core.log(read(x, i)));
    const [older, newer] = [scratch(this.longest * assets), scratch(this.longest * assets)];
    const [sums, correlation, work] = [scratch(assets), scratch(assets * assets), scratch(3 * assets + 1)];
    for (let window = 2; window <= Math.min(this.longest, days / 2); window++) {
      portfolio.unitWindows(older, sums, logs + 8 * (stride - 2 * window), stride, assets, window);
      portfolio.unitWindows(newer, sums, logs + 8 * (stride - window), stride, assets, window);
      algebra.multiplyTransposed(correlation, older, newer, assets, assets, window);
      portfolio.transferClaims(pool.mix(window - 2), correlation, sums, assets, work);
    }
    return growth;
  }
}

/**
 * Anticor: moves wealth from recent winners to the assets that tend to follow them a window later. It pools one expert
 * for each window from 2 days up. A day costs the square of `window` times the square of the assets.
 *
 * Borodin, El-Yaniv and Gogan, "Can We Learn to Beat the Best Stock".
 *
 * @example
 * ```js
 * import { backtest, AnticorPortfolio } from "freshet-ml";
 * backtest(new AnticorPortfolio({ window: 10 }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class AnticorPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "AnticorPortfolio",
    task: "portfolio",
    summary: "Bets on lagged correlations between winners and losers (Anticor).",
    citation: 'Borodin, El-Yaniv and Gogan, "Can We Learn to Beat the Best Stock"',
    options,
  };

  readonly state = { inner: new Layer(this.options.window), outer: new Layer(this.options.window) };

  protected override bytesFor(assets: number): number {
    return 8 * assets * (assets + 5 * this.options.window);
  }

  protected override start(assets: number): void {
    this.state.inner.start(assets);
    if (this.options.compounded) this.state.outer.start(this.options.window - 1);
  }

  protected step(x: number, assets: number): void {
    const { inner, outer } = this.state;
    const { pool } = inner.state;
    const growth = inner.step(x, assets, this.days);
    if (!this.options.compounded) {
      pool.blend(this.mix.ptr);
      return;
    }
    const shares = scratch(pool.size);
    outer.step(growth, pool.size, this.days);
    outer.state.pool.blend(shares);
    pool.blend(this.mix.ptr, shares);
  }
}
