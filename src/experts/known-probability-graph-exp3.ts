import { fraction, type Given, invalidOption, list, option } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError } from "../errors.js";
import { core } from "../wasm/modules.js";
import { GHARI, type Graph, graphProblem } from "./choices.js";
import { doublingOption, GraphExp3, graphOptions } from "./graph-exp3.js";
import type { Observations } from "./observations.js";

/** One probability for all the edges, or lists shaped like the graph's. */
type Chances = number | readonly (readonly number[])[];

const chance = /* @__PURE__ */ fraction(1, "(0, 1]", "");

const options = {
  ...graphOptions,
  ...doublingOption,
  probabilities: option<Chances>(
    1,
    "a number in (0, 1], or an array of arrays of them",
    (given) => chance.accepts(given) || list([], list([], chance, ""), "").accepts(given),
    "The chance that an edge reveals its loss: one for all, or lists shaped like the graph's.",
  ),
};

function fits(chances: Chances, graph: Graph): boolean {
  if (typeof chances === "number") return true;
  return chances.length === graph.length && chances.every((row, i) => row.length === graph[i].length);
}

/**
 * Exp3-IP: chooses among experts when each edge reveals a loss with a known probability. The graph may change between
 * rounds. A round costs a pass over the edges.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", Algorithm 7.
 *
 * @example
 * ```js
 * import { KnownProbabilityGraphExp3 } from "freshet-ml";
 * const learner = new KnownProbabilityGraphExp3({ graph: [[0], [1], [2]], probabilities: 0.5 });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe(round % 2 ? [] : [[chosen, losses[chosen]]]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class KnownProbabilityGraphExp3 extends GraphExp3<typeof options> {
  static readonly spec: Spec = {
    name: "KnownProbabilityGraphExp3",
    task: "experts",
    summary: "Exponential weights when edges reveal losses with known probabilities (Exp3-IP).",
    citation: GHARI,
    options,
  };

  readonly state = {
    ...this.fresh,
    /** What `setGraph` last gave. */
    network: undefined as { graph: Graph; probabilities: Chances } | undefined,
    /** The running total that the doubling schedule covers. */
    difficulty: 0,
  };

  constructor(given?: Given<typeof options>) {
    super(given);
    if (!fits(this.options.probabilities, this.graph)) {
      throw invalidOption(this.name, "probabilities", "must have one number for each edge of the graph");
    }
  }

  /** Replaces the graph and the chances of its edges. Call it before a round's `choose`. */
  setGraph(graph: Graph, probabilities: Chances = 1): void {
    const problem = options.graph.accepts(graph)
      ? graphProblem(graph, this.experts)
      : `must be ${options.graph.expected}`;
    if (problem) throw new DataError("INVALID_ROW", `The graph ${problem}.`);
    if (!options.probabilities.accepts(probabilities) || !fits(probabilities, graph)) {
      throw new DataError("INVALID_ROW", "The probabilities must be one number in (0, 1], or one for each edge.");
    }
    const copied = (lists: Graph): Graph => lists.map((row) => [...row]);
    this.state.network = {
      graph: copied(graph),
      probabilities: typeof probabilities === "number" ? probabilities : copied(probabilities),
    };
  }

  protected override get graph(): Graph {
    return this.state.network?.graph ?? super.graph;
  }

  private readonly chanceOf = (from: number, edge: number): number => {
    const { probabilities } = this.state.network ?? this.options;
    return typeof probabilities === "number" ? probabilities : probabilities[from][edge];
  };

  protected override get step(): number {
    if (!this.options.doubling) return super.step;
    let cover = 1;
    while (cover < this.state.difficulty) cover *= 2;
    return Math.sqrt(core.log(this.experts) / (2 * cover));
  }

  protected override worth(expert: number): number {
    return this.graph[expert].reduce((sum, _, edge) => sum + this.chanceOf(expert, edge), 0);
  }

  protected multipliers(losses: Observations, probabilities: Float64Array, chosen: number): number[] {
    this.checkRevealed(losses, chosen);
    const inverse = (expert: number): number =>
      1 / Math.max(this.exposure(expert, probabilities, this.chanceOf), 1e-100);
    if (this.options.doubling)
      this.state.difficulty += probabilities.reduce((sum, p, i) => sum + (p * inverse(i)) / 2, 1);
    return losses.map(([expert]) => inverse(expert));
  }
}
