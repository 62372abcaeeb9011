import { choice, fraction, integer, type Resolved } from "../core/options.js";
import { Part } from "../core/part.js";
import { portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

export const forecastOptions = {
  average: choice(["simple", "exponential"], "The moving average to which prices are expected to return."),
  window: integer(5, 2, 10000, "The number of prices in the simple average, today's included."),
  smoothing: fraction(0.3, "(0, 1]", "The share of today's price in the exponential average."),
};

/** Tomorrow's price relatives, if each price returns to its moving average. */
export class PriceForecast extends Part {
  readonly state = { forecast: new Vector(), past: new Vector() };

  constructor(private readonly options: Resolved<typeof forecastOptions>) {
    super();
  }

  bytesFor(assets: number): number {
    return 8 * assets * (this.options.window + 8);
  }

  start(assets: number): void {
    const { forecast, past } = this.state;
    forecast.resize(assets + (assets & 1));
    forecast.fill(1);
    if (this.options.average === "simple") past.resize(forecast.length * (this.options.window - 1));
  }

  /** Takes the given day, counting from 1, and returns a pointer to the forecast. */
  step(x: number, assets: number, day: number): number {
    const { forecast, past } = this.state;
    const { average, window, smoothing } = this.options;
    const z = forecast.ptr;
    if (average === "exponential") portfolio.exponentialForecast(z, smoothing, x, assets);
    else portfolio.simpleForecast(z, past.ptr, window - 1, forecast.length, Math.min(window, day + 1), x, assets);
    return z;
  }
}
