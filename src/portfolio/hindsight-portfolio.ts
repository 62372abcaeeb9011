import { UsageError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { Portfolio } from "./portfolio.js";
import { type Relatives, stageDays } from "./relatives.js";

/** A constant mix that is chosen with all the days in view. `backtest` fits it to the days that it is given. */
export abstract class HindsightPortfolio extends Portfolio {
  readonly state = {};

  /** Writes the weights to `mix`, from the checked days. */
  protected abstract choose(values: number, days: number, assets: number): void;

  override open(assets: number, values = 0, days = 0): number {
    if (days === 0 && this.mix.length === 0) {
      throw new UsageError("NOT_READY", `${this.name} needs hindsight. Call fit(relatives) first, or use backtest.`);
    }
    const weights = super.open(assets);
    if (days > 0) this.choose(values, days, assets);
    return weights;
  }

  /** Forgets what was seen, and chooses the weights for these days. Refused days change nothing. */
  fit(relatives: Relatives): this {
    const refit = (): void => {
      this.reset();
      const { values, days, assets } = stageDays(relatives, this.assets);
      this.open(assets, values, days);
    };
    call(() => this.atomically(refit));
    return this;
  }

  protected step(): void {}
}
