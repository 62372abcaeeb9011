import { choice, type Resolved } from "../core/options.js";
import { read, scratch, write } from "../wasm/memory.js";
import { core, portfolio } from "../wasm/modules.js";
import type { Vector } from "../wasm/store.js";
import { Portfolio } from "./portfolio.js";

export const adaptiveOptions = {
  schedule: choice(
    ["adaptive", "inverseSqrt"],
    "The step: the assets over the squared norm of the summed gradients, or 1 over the root of the days.",
  ),
  gradient: choice(
    ["returns", "relatives"],
    "What is summed: net returns, or price relatives as the thesis prints it, with which it barely trades.",
  ),
};

/** A strategy that takes the steps of `MaximumPosteriorGradient` on the simplex. */
export abstract class AdaptivePortfolio<S extends typeof adaptiveOptions> extends Portfolio<S> {
  abstract override readonly state: { gradients: Vector };

  protected override start(assets: number): void {
    this.state.gradients.resize(assets);
  }

  /** Moves the weights along the relatives at `v` (sign 1) or against them (sign -1). */
  protected follow(v: number, sign: number, assets: number): void {
    const { schedule, gradient } = this.options as Resolved<typeof adaptiveOptions>;
    const total = this.state.gradients.ptr;
    const g = scratch(assets);
    for (let i = 0; i < assets; i++) write(g, i, read(v, i) - Number(gradient === "returns"));
    core.addScaled(total, 1, g, assets);
    const rate = schedule === "adaptive" ? assets / core.dot(total, total, assets) : 1 / Math.sqrt(this.days);
    if (rate === Number.POSITIVE_INFINITY) return;
    core.addScaled(this.mix.ptr, sign * rate, g, assets);
    portfolio.projectSimplex(this.mix.ptr, assets);
  }
}
