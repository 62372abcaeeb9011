import { flag, fraction, type Given, integer, invalidOption, optional } from "../core/options.js";
import { Random } from "../core/random.js";
import type { rowOptions } from "../core/row-model.js";
import type { Spec } from "../core/spec.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { checkedGraph, dominatingSet, drawFrom, GHARI, type Graph, graphOption, reversed, Softmax } from "./choices.js";
import { divergences, similarityGraph } from "./kernel-divergence.js";
import { MultiKernelRegressor, probabilityFloor, subsetOptions } from "./multi-kernel-regressor.js";

const options = {
  ...subsetOptions,
  refined: flag(false, "Explore among the ten most trusted nodes, with edges added so that they reach every kernel."),
  graph: graphOption("The kernels of each kernel's node, itself included. By default, those least like each other."),
  dimensions: integer(1, 1, 1000, "The number of dimensions over which kernels are compared."),
  freezeAfter: optional(
    integer(
      1,
      1,
      Number.MAX_SAFE_INTEGER,
      "The row after which the most trusted node is always played. By default none.",
    ),
  ),
  frozenNode: optional(integer(0, 0, 1023, "The node to play after `freezeAfter`, in place of the most trusted.")),
  probabilityFloor: probabilityFloor(0.1),
  nodeProbabilityFloor: fraction(0.2, "[0, 1]", "The least probability by which a node's loss is divided."),
};

const LEADERS = 10;

interface Layout {
  readonly divergence: number[][];
  readonly graph: Graph;
  readonly sources: Graph;
  readonly dominating: readonly number[];
}

/**
 * OMKL-SFG and OMKL-SFG-R: a fixed graph links each kernel to unlike ones, and one node's kernels predict and learn a
 * row. A row costs `budget` times `components` times the width.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", Algorithms 4 to 6.
 *
 * @example
 * ```js
 * import { SimilarityGraphMultiKernelRegressor } from "freshet-ml";
 * const model = new SimilarityGraphMultiKernelRegressor({ refined: true });
 * for (let i = 0; i < 500; i++) model.learn([(i % 20) / 20], Math.sin((i % 20) / 7));
 * model.predict([0.5]);
 * ```
 */
export class SimilarityGraphMultiKernelRegressor extends MultiKernelRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "SimilarityGraphMultiKernelRegressor",
    task: "regression",
    summary: "Blends a few unlike kernels for each row, drawn through a fixed graph (OMKL-SFG).",
    citation: GHARI,
    options,
  };

  readonly state = {
    ...this.kernels,
    count: 0,
    random: new Random(this.options.seed),
    nodeTrust: new Vector(this.dictionary.size),
    /** The node of the next row, and the probability that it had. */
    node: 0,
    nodeProbability: 1,
  };
  private readonly given = this.options.graph && checkedGraph(this.name, this.options.graph, this.dictionary.size);
  private readonly softmax = new Softmax();
  private readonly nodeChances = new Float64Array(this.dictionary.size);
  private readonly chances = new Float64Array(this.dictionary.size);
  /** The last set of leaders, and its layout. The set seldom changes from one row to the next. */
  private refinement: Layout | undefined;
  private fixed: Layout | undefined;

  constructor(given?: Given<typeof options & typeof rowOptions>) {
    super(given);
    const { size } = this.dictionary;
    if ((this.options.frozenNode ?? 0) >= size) throw invalidOption(this.name, "frozenNode", `must be below ${size}`);
  }

  private layOut(): Layout {
    const divergence = this.given && !this.options.refined ? [] : divergences(this.dictionary, this.options.dimensions);
    // Options are frozen, and engines loop slowly over frozen arrays.
    const graph = this.given?.map((out) => [...out]) ?? similarityGraph(divergence, this.options.budget);
    return { divergence, graph, sources: reversed(graph), dominating: dominatingSet(graph) };
  }

  /** Whether these are the nodes whose share is at least the tenth largest. */
  private areLeaders(nodes: readonly number[]): boolean {
    const shares = this.nodeChances;
    let least = 1;
    for (const node of nodes) least = Math.min(least, shares[node]);
    let reaching = 0;
    let above = 0;
    for (let node = 0; node < shares.length; node++) {
      reaching += Number(shares[node] >= least);
      above += Number(shares[node] > least);
    }
    return reaching === nodes.length && above < LEADERS;
  }

  /** Algorithm 6, as its prose has it: a kernel that no leader points to gains an edge from the one least like it. */
  private refine({ divergence, graph: fixed }: Layout): Layout {
    if (this.refinement && this.areLeaders(this.refinement.dominating)) return this.refinement;
    const shares = this.nodeChances;
    const least = shares.toSorted()[Math.max(shares.length - LEADERS, 0)];
    const graph = fixed.slice();
    const covered = new Uint8Array(shares.length);
    const dominating: number[] = [];
    for (let node = 0; node < shares.length; node++) {
      if (shares[node] < least) continue;
      dominating.push(node);
      for (const kernel of fixed[node]) covered[kernel] = 1;
    }
    for (let kernel = 0; kernel < shares.length; kernel++) {
      if (covered[kernel]) continue;
      let from = dominating[0];
      for (const node of dominating) if (divergence[node][kernel] > divergence[from][kernel]) from = node;
      graph[from] = [...graph[from], kernel];
    }
    this.refinement = { divergence, graph, sources: reversed(graph), dominating };
    return this.refinement;
  }

  protected override reward(loss: number): void {
    const { nodeTrust, node, nodeProbability } = this.state;
    nodeTrust.set(
      node,
      nodeTrust.get(node) - loss / Math.max(nodeProbability, this.options.nodeProbabilityFloor, 1e-100),
    );
  }

  protected override choose(round: number): void {
    const { nodeChances, chances, state } = this;
    const frozen = round > (this.options.freezeAfter ?? round);
    const exploration = this.options.exploration * this.decay(round);
    this.fixed ??= this.layOut();
    this.softmax.normalize(nodeChances, state.nodeTrust);
    const { graph, sources, dominating } = this.options.refined && !frozen ? this.refine(this.fixed) : this.fixed;
    for (let node = 0; node < nodeChances.length; node++) nodeChances[node] *= 1 - exploration;
    const bonus = exploration / dominating.length;
    for (let k = 0; k < dominating.length; k++) nodeChances[dominating[k]] += bonus;
    state.node = frozen
      ? (this.options.frozenNode ?? core.argMax(state.nodeTrust.ptr, nodeChances.length))
      : drawFrom(nodeChances, state.random.uniform());
    state.nodeProbability = nodeChances[state.node];
    for (const kernel of graph[state.node]) {
      const from = sources[kernel];
      // The extreme kernels are unlike all others, so most of those chosen belong to every node.
      const certain = from.length === nodeChances.length;
      let total = Number(certain);
      for (let k = 0; !certain && k < from.length; k++) total += nodeChances[from[k]];
      chances[kernel] = total;
    }
    this.select(graph[state.node], chances, this.options.probabilityFloor);
  }
}
