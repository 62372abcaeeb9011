import { Part } from "../core/part.js";
import { scratch } from "../wasm/memory.js";
import { algebra, portfolio } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** Several portfolios that start with equal money and keep what they earn, so that the whole earns their mean. */
export class ExpertPool extends Part {
  readonly state = { mixes: new Vector(), shares: new Vector() };

  get size(): number {
    return this.state.shares.length;
  }

  private get assets(): number {
    return this.state.mixes.length / this.size;
  }

  start(size: number, assets: number): void {
    const { mixes, shares } = this.state;
    mixes.resize(size * assets);
    mixes.fill(1 / assets);
    shares.resize(size);
    shares.fill(1 / size);
  }

  /** A pointer to one expert's weights. */
  mix(expert: number): number {
    return this.state.mixes.ptr + 8 * expert * this.assets;
  }

  /** Lets a day pass, and returns scratch with each expert's growth. */
  earn(x: number): number {
    const growth = scratch(this.size);
    algebra.matrixVector(growth, this.state.mixes.ptr, x, this.size, this.assets);
    portfolio.hold(this.state.shares.ptr, growth, this.size);
    return growth;
  }

  /** Writes the weights of the whole, with the experts' own shares or those given. */
  blend(out: number, shares: number = this.state.shares.ptr): void {
    algebra.transposedVector(out, this.state.mixes.ptr, shares, this.size, this.assets);
  }
}
