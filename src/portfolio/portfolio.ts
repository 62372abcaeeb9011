import type { DenseRow } from "../core/data.js";
import { Model } from "../core/model.js";
import { integer, optional, type Resolved, type Schema } from "../core/options.js";
import { Part } from "../core/part.js";
import { call, requireMemory, scratch } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { assetsOf, stageDay } from "./relatives.js";

export const SALAS = 'Salas, "Bayesian Online Learning for Online Portfolio Selection"';

export const portfolioOptions = {
  assets: optional(integer(1, 1, 1 << 20, "The number of assets. By default the first day decides.")),
};

class Book extends Part {
  readonly state = { weights: new Vector(), days: 0 };
}

/** A strategy that spreads wealth over assets: ask for its `weights`, let a day pass, and `update` it with that day. */
export abstract class Portfolio<S extends object = object> extends Model<S & typeof portfolioOptions> {
  static override readonly sharedOptions: Schema = portfolioOptions;

  private readonly book = new Book();
  /** The weights for the coming day. They start equal. */
  protected readonly mix: Vector = this.book.state.weights;

  override savedState(): Record<string, object> {
    return { ...super.savedState(), book: this.book };
  }

  /** The number of assets, or 0 until the `assets` option or a day has told it. */
  get assets(): number {
    return this.mix.length || ((this.options as Resolved<typeof portfolioOptions>).assets ?? 0);
  }

  /** The number of days seen. */
  get days(): number {
    return this.book.state.days;
  }

  /** Whether it is fitted to the days on which it is judged, and so is a yardstick that nobody could have followed. */
  get hindsight(): boolean {
    return this.task === "batch-portfolio";
  }

  /** Makes room for so many assets, before the first day. */
  protected start?(assets: number): void;

  /** About how many bytes it may come to need. Too many are refused before anything changes. */
  protected bytesFor(assets: number): number {
    return 64 * assets;
  }

  /** Sets `mix` for tomorrow, from the checked relatives at `x`. `days` already counts today. */
  protected abstract step(x: number, assets: number): void;

  /** The weights before the first day. */
  protected opening(assets: number): Float64Array {
    return new Float64Array(assets).fill(1 / assets);
  }

  /**
   * Gets ready for so many assets, and returns a pointer to the weights. A strategy with hindsight reads the days.
   * @hidden
   */
  open(assets: number, _values?: number, _days?: number): number {
    if (this.mix.length === 0) {
      requireMemory(this.bytesFor(assets), `${this.name} on ${assets} assets`, "Use fewer assets or another strategy.");
      this.mix.assign(new Uint8Array(this.opening(assets).buffer));
      this.start?.(assets);
    }
    return this.mix.ptr;
  }

  /**
   * Takes a checked day, after `open`.
   * @hidden
   */
  advance(x: number, assets: number): void {
    this.book.state.days++;
    this.step(x, assets);
  }

  /**
   * The share of the wealth to hold in each asset on the coming day. The shares sum to 1, or are all 0 for cash. The
   * array is empty while the number of assets is unknown.
   */
  weights(): Float64Array {
    return this.mix.length > 0 ? this.mix.toArray() : this.opening(this.assets);
  }

  /** Learns a day, given each asset's closing price over the one before. A refused day changes nothing. */
  update(priceRelatives: DenseRow): void {
    call(() => {
      const assets = assetsOf(priceRelatives, this.assets);
      const x = scratch(assets);
      stageDay(x, priceRelatives, assets);
      this.open(assets);
      this.advance(x, assets);
    });
  }
}
