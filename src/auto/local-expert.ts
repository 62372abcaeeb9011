import { Neighborhood } from "../neighbors/neighborhood.js";
import { read, readInt } from "../wasm/memory.js";
import { core, tree } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Expert } from "./expert.js";
import { Kriging } from "./kriging.js";

const NEIGHBORS = 16;
/** The recent vote is among this many of the latest rows. */
const RECENT = 256;
const RECENT_NEIGHBORS = 5;

function within(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/**
 * Three opinions from nearest neighbours: a vote, kriging, and a vote among recent rows. A column's weight in distances
 * follows its importance to the forest, times a factor that is learnt by gradient steps on the loss of the kriging.
 */
export class LocalExpert extends Expert {
  readonly state = {
    /** The weights, which sum to 1, and the logarithms of their learnt factors. */
    metric: new Vector(),
    factors: new Vector(),
    /** The kriging kernel's squared width and its noise. */
    reach: 4,
    noise: 0.01,
    /** The mean squared length of a gradient, and the number of steps. */
    energy: 0,
    steps: 0,
    /** A regressor's absolute error on each row of the window, before it learnt that row. */
    misses: new Vector(),
  };
  /** For a regressor's last query: how far its neighbours' targets lie from their mean, and how far they were missed. */
  scatter = 0;
  nearbyMiss = 0;
  private readonly near = new Neighborhood(this.desk.window);
  private readonly kriging = new Kriging(this.desk);

  /** Sets the metric from the forest's `importance` and the learnt factors. */
  weigh(importance: Vector): void {
    const { width, count } = this.desk.window;
    const { metric, factors } = this.state;
    metric.resize(width);
    factors.resize(width);
    const known = importance.length;
    const mean = core.sum(importance.ptr, known) / known;
    // Importances from few rows are mostly chance.
    const even = 0.05 + 30 / (count + 1);
    for (let j = 0; j < width; j++) {
      const share = j < known && mean > 0 ? importance.get(j) / mean : 0;
      metric.set(j, (even + share) * core.exp(factors.get(j)));
    }
    core.scale(metric.ptr, 1 / core.sum(metric.ptr, width), metric.ptr, width);
  }

  /** Starts the learnt factors afresh, for a new concept. */
  forget(): void {
    this.state.factors.fill(0);
    this.state.steps = 0;
  }

  private survey(shares: number, mean: number): void {
    const { count, places } = this.near;
    const targets = this.desk.window.state.targets.ptr;
    const misses = this.state.misses.ptr;
    this.scatter = 0;
    this.nearbyMiss = 0;
    for (let i = 0; i < count; i++) {
      this.scatter += read(shares, i) * Math.abs(read(targets, readInt(places, i)) - mean);
      this.nearbyMiss += read(shares, i) * read(misses, readInt(places, i));
    }
  }

  /** Takes note of a regressor's error on the window's newest row. */
  noteMiss(miss: number): void {
    const { window } = this.desk;
    this.state.misses.resize(window.count);
    this.state.misses.set(window.state.newest, miss);
  }

  /** Writes the first two opinions to `out`, and the third to `recent`. */
  consult(out: number, recent: number): void {
    const { near, opinionBytes, state } = this;
    const { bent, classes, window } = this.desk;
    near.measure(bent, state.metric.ptr);
    near.select(NEIGHBORS, window.size);
    const shares = near.shares(0.1);
    near.vote(out, classes, shares);
    if (!classes) this.survey(shares, read(out, 0));
    near.vote(out + opinionBytes, classes, this.kriging.shares(near, state.reach, state.noise));
    near.select(RECENT_NEIGHBORS, RECENT);
    near.vote(recent, classes, near.shares(0.02));
    if (!classes) return;
    tree.logShares(out, classes, 0.04 / classes);
    // Kriging's shares may be negative, and so serve as logits without a logarithm.
    core.scale(out + opinionBytes, 5, out + opinionBytes, classes);
    tree.logShares(recent, classes, 0.2 / classes);
  }

  /** Learns the row that it was consulted on. */
  teach(target: number): void {
    const { state } = this;
    const { width, count } = this.desk.window;
    const gradient = count > NEIGHBORS ? this.kriging.gradient(target, state.noise) : 0;
    if (!gradient) return;
    const overall = core.sum(gradient, width);
    core.addScaled(gradient, -overall, state.metric.ptr, width);
    const energy = core.dot(gradient, gradient, width + 1) + overall * overall;
    state.energy += (energy - state.energy) / Math.min(++state.steps, 100);
    if (!(state.energy > 1e-200)) return;
    // Steps are measured in typical gradients, and shrink with time down to a floor that still follows drift.
    const rate = 0.3 / Math.sqrt(Math.max(state.energy, energy / 9) * Math.min(1 + state.steps / 100, 50));
    core.addScaled(state.factors.ptr, -rate, gradient, width);
    core.clamp(state.factors.ptr, width, -6, 6);
    state.reach = within(state.reach * core.exp(rate * overall), 0.1, 1000);
    state.noise = within(state.noise * core.exp(-rate * read(gradient, width)), 1e-7, 10);
  }
}
