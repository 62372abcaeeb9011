import { integer } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { drawFrom, GHARI, Softmax } from "./choices.js";
import { MultiKernelRegressor, probabilityFloor, subsetOptions } from "./multi-kernel-regressor.js";

const options = {
  ...subsetOptions,
  selectors: integer(2, 1, 256, "The number of nodes, each of which draws its own kernels."),
  freezeAfter: integer(300, 1, Number.MAX_SAFE_INTEGER, "The row after which the nodes keep their kernels."),
  probabilityFloor: probabilityFloor(0.05),
};

/** The chance of at least one hit in `draws` draws: 1 - (1 - p)^draws, in a form that keeps a tiny p. */
function atLeastOnce(p: number, draws: number): number {
  let hit = 0;
  for (let rest = draws, block = p; rest > 0; rest >>= 1, block *= 2 - block) if (rest & 1) hit += block * (1 - hit);
  return hit;
}

/**
 * OMKL-GF: a few selector nodes each draw some kernels by their trust, and one node's kernels predict and learn a row.
 * A row costs `budget` times `components` times the width.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", Algorithms 1 to 3.
 *
 * @example
 * ```js
 * import { BipartiteGraphMultiKernelRegressor } from "freshet-ml";
 * const model = new BipartiteGraphMultiKernelRegressor({ budget: 5 });
 * for (let i = 0; i < 500; i++) model.learn([(i % 20) / 20], Math.sin((i % 20) / 7));
 * model.predict([0.5]);
 * ```
 */
export class BipartiteGraphMultiKernelRegressor extends MultiKernelRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "BipartiteGraphMultiKernelRegressor",
    task: "regression",
    summary: "Blends a few of many kernels for each row, drawn through a random bipartite graph (OMKL-GF).",
    citation: GHARI,
    options,
  };

  readonly state = {
    ...this.kernels,
    count: 0,
    random: new Random(this.options.seed),
    /** The kernels of each node. */
    graph: [] as number[][],
    /** For each node in turn, the chance that it had of drawing each kernel. */
    reach: new Float64Array(this.options.selectors * this.dictionary.size),
  };
  private readonly softmax = new Softmax();
  private readonly shares = new Float64Array(this.dictionary.size);
  private readonly chances = new Float64Array(this.dictionary.size);
  private readonly nodeChances = new Float64Array(this.options.selectors);

  /** Algorithm 2: node j explores at the j-th power of the rate. */
  private drawGraph(exploration: number): void {
    const { shares, chances, state } = this;
    const { selectors, budget } = this.options;
    const { size } = this.dictionary;
    for (let node = 0, rate = exploration; node < selectors; node++, rate *= exploration) {
      for (let i = 0; i < size; i++) {
        chances[i] = (1 - rate) * shares[i] + rate / size;
        state.reach[node * size + i] = atLeastOnce(chances[i], budget);
      }
      const drawn: number[] = [];
      for (let draw = 0; draw < budget; draw++) {
        const kernel = drawFrom(chances, state.random.uniform());
        if (!drawn.includes(kernel)) drawn.push(kernel);
      }
      state.graph[node] = drawn;
    }
  }

  protected override choose(round: number): void {
    const { shares, chances, nodeChances, state } = this;
    const { selectors, freezeAfter } = this.options;
    const exploration = this.options.exploration * this.decay(round);
    this.softmax.normalize(shares, state.trust);
    if (round <= freezeAfter) this.drawGraph(exploration);
    let total = 0;
    for (let node = 0; node < selectors; node++) {
      // In a frozen graph, the kernels that are never tried keep their trust, and the others' shares can underflow.
      let weight = 1e-300;
      for (const kernel of state.graph[node]) weight += shares[kernel];
      nodeChances[node] = weight;
      total += weight;
    }
    for (let node = 0; node < selectors; node++) {
      nodeChances[node] = ((1 - exploration) * nodeChances[node]) / total + exploration / selectors;
    }
    const subset = state.graph[drawFrom(nodeChances, state.random.uniform())];
    // Eq. 1.21.
    for (const kernel of subset) {
      chances[kernel] = 0;
      for (let node = 0; node < selectors; node++) {
        chances[kernel] += nodeChances[node] * state.reach[node * shares.length + kernel];
      }
    }
    this.select(subset, chances, this.options.probabilityFloor);
  }
}
