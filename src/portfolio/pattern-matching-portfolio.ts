import { choice, integer, number, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { copy, scratch, scratchBytes, writeInt, zeros } from "../wasm/memory.js";
import { algebra, portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ExpertPool } from "./expert-pool.js";
import { Portfolio } from "./portfolio.js";

const options = {
  similarity: choice(["correlation", "kernel", "nearest"], "How stretches of days are matched: CORN, B^K or B^NN."),
  window: integer(5, 1, 100, "The longest stretch, in days. There are experts for each length up to it."),
  levels: integer(10, 1, 100, "For kernel and nearest, the experts for each length, from strict to lenient."),
  radius: positive(1, "For kernel, the distance within which the most lenient expert matches."),
  correlation: number(0.1, "a number from -1 to 1", (n) => Math.abs(n) <= 1, "The least correlation of a match."),
  budget: integer(10000, 2, 1 << 24, "The number of days remembered."),
};

/**
 * B^K, B^NN and CORN: each expert finds the past days that came after a stretch like the latest one, and holds the best
 * constant mix for those days. A day costs the experts times the days remembered times the assets.
 *
 * Györfi, Lugosi and Udina, "Nonparametric Kernel-Based Sequential Investment Strategies"; Györfi, Udina and Walk,
 * "Nonparametric Nearest Neighbor Based Empirical Portfolio Selection Strategies"; Li, Hoi and Gopalkrishnan, "CORN".
 *
 * @example
 * ```js
 * import { backtest, PatternMatchingPortfolio } from "freshet-ml";
 * backtest(new PatternMatchingPortfolio({ similarity: "nearest" }), [[1.02, 0.97], [0.98, 1.04], [1.01, 0.99]]).wealth;
 * ```
 */
export class PatternMatchingPortfolio extends Portfolio<typeof options> {
  static readonly spec: Spec = {
    name: "PatternMatchingPortfolio",
    task: "portfolio",
    summary: "Holds what did best after similar days (CORN, kernel BK or nearest-neighbour BNN).",
    citation:
      'Györfi, Lugosi and Udina, "Nonparametric Kernel-Based Sequential Investment Strategies"; Györfi, Udina and Walk, "Nonparametric Nearest Neighbor Based Empirical Portfolio Selection Strategies"; Li, Hoi and Gopalkrishnan, "CORN"',
    options,
  };

  readonly state = { pool: new ExpertPool(), history: new Vector() };
  private readonly correlates = this.options.similarity === "correlation";
  private readonly levels = this.correlates ? 1 : this.options.levels;
  /** Kernel and nearest add an expert that matches every day. */
  private readonly experts = this.options.window * this.levels + Number(!this.correlates);

  protected override bytesFor(assets: number): number {
    return 8 * assets * (this.options.budget + this.experts + assets + 6);
  }

  protected override start(assets: number): void {
    this.state.pool.start(this.experts, assets);
  }

  /** Appends a day to the history, and returns how many it holds. */
  private remember(x: number, assets: number): number {
    const { history } = this.state;
    const days = Math.min(this.days, this.options.budget);
    if (days < this.days) copy(history.ptr, history.ptr + 8 * assets, (days - 1) * assets);
    history.resize(days * assets);
    copy(history.ptr + 8 * (days - 1) * assets, x, assets);
    return days;
  }

  /** Lists the matches of a level among the candidates, and returns their number. Levels must be asked for in order. */
  private match(list: number, closeness: number, candidates: number, level: number, days: number): number {
    const { similarity, radius, correlation } = this.options;
    if (similarity === "nearest") {
      const count = (rank: number): number =>
        Math.min(Math.floor(days * (0.02 + (0.5 * rank) / Math.max(this.levels - 1, 1))), candidates);
      if (level === 0) algebra.topK(list, count(this.levels - 1), closeness, candidates);
      return count(level);
    }
    const reach = radius / (this.levels - level);
    return portfolio.listReaching(list, closeness, candidates, this.correlates ? correlation : -reach * reach);
  }

  protected step(x: number, assets: number): void {
    const { pool, history } = this.state;
    pool.earn(x);
    const days = this.remember(x, assets);
    const [closeness, totals, own] = [scratch(days + 1), zeros(3 * days + 3), scratch(2 * days)];
    const [list, work] = [scratchBytes(4 * days), scratch(days + assets * (assets + 5))];
    for (let lag = 1; lag <= Math.min(this.options.window, days - 2); lag++) {
      portfolio.compareWindows(closeness, totals, own, history.ptr, days, assets, lag, Number(this.correlates));
      const following = history.ptr + 8 * lag * assets;
      // Each level's matches include those of the level before, so its answer is a good start, or the answer itself.
      for (let level = 0, before = 0; level < this.levels; level++) {
        const expert = (lag - 1) * this.levels + level;
        const mix = pool.mix(expert);
        const count = this.match(list, closeness + 8 * lag, days - lag, level, days);
        if (count === 0) pool.state.mixes.fill(1 / assets, expert * assets, (expert + 1) * assets);
        if (before > 0) copy(mix, pool.mix(expert - 1), assets);
        if (count > before) portfolio.maximizeGrowth(mix, following, assets, list, count, Number(before > 0), work);
        before = count;
      }
    }
    if (!this.correlates && days > 1) {
      for (let day = 0; day < days; day++) writeInt(list, day, day);
      portfolio.maximizeGrowth(pool.mix(this.experts - 1), history.ptr, assets, list, days, Number(days > 2), work);
    }
    pool.blend(this.mix.ptr);
  }
}
