import { Part } from "../core/part.js";
import type { RowWindow } from "../neighbors/row-window.js";
import { read } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";

/** A target is believed up to this many times the range of the others beyond that range. */
const REACH = 5;
/** Fewer targets than this give no range to judge by. */
const FEW = 8;

/** Where a regressor's targets lie, so that one wild target cannot drag the experts far. */
export class TargetRange extends Part {
  readonly state = { low: 0, high: 0, centre: 0, deviation: 1 };

  /** The target, brought within reach. The range widens, so that a true leap is followed within a few rows. */
  tame(target: number, rows: number): number {
    const { state } = this;
    const reach = REACH * (state.high - state.low);
    const tamed = rows >= FEW && reach > 0 ? Math.min(Math.max(target, state.low - reach), state.high + reach) : target;
    state.low = Math.min(state.low, tamed);
    state.high = Math.max(state.high, tamed);
    return tamed;
  }

  /** Measures the window's targets, after taming a lone wild one that came too early to be told. */
  refit({ count, state: { targets } }: RowWindow): void {
    const { state } = this;
    const sorted = targets.toArray().sort();
    const [low, high] = [sorted[1], sorted[count - 2]];
    const reach = count >= FEW && high > low ? 10 * REACH * (high - low) : Number.POSITIVE_INFINITY;
    state.low = sorted[0] < low - reach ? low : sorted[0];
    state.high = sorted[count - 1] > high + reach ? high : sorted[count - 1];
    core.clamp(targets.ptr, count, state.low, state.high);
    state.centre = core.sum(targets.ptr, count) / count;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const gap = read(targets.ptr, i) - state.centre;
      squares += gap * gap;
    }
    state.deviation = Math.max(Math.sqrt(squares / count), 1e-100);
  }
}
