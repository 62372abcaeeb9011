import { choice, type Resolved } from "../core/options.js";
import { Portfolio } from "./portfolio.js";

export const allInOptions = {
  whenNoSignal: choice(
    ["invest", "uniform", "cash"],
    "When no asset is expected to rise: buy the best one anyway, buy equal parts of all, or hold cash.",
  ),
};

/** A strategy that puts everything on one asset (OLMAX). */
export abstract class AllInPortfolio<S extends typeof allInOptions> extends Portfolio<S> {
  /** The thesis tests the sign of a price relative, which is always positive; `rises` is the test on the net return. */
  protected bet(asset: number, rises: boolean): void {
    const rule = rises ? "invest" : (this.options as Resolved<typeof allInOptions>).whenNoSignal;
    this.mix.fill(rule === "uniform" ? 1 / this.assets : 0);
    if (rule === "invest") this.mix.set(asset, 1);
  }
}
