import { flag, type Given, integer, invalidOption, list, optional, type Resolved } from "../core/options.js";
import { DataError } from "../errors.js";
import { checkedGraph, dominatingSet, type Graph, graphOption, MAX_NODES } from "./choices.js";
import { ExponentialWeights, explorationOption, weightOptions } from "./exponential-weights.js";
import type { Observations } from "./observations.js";

export const graphOptions = {
  ...weightOptions,
  ...explorationOption,
  graph: graphOption("For each expert, those whose losses choosing it can reveal, itself included. By default all."),
  explorers: optional(
    list(
      [],
      integer(0, 0, MAX_NODES - 1, ""),
      "The experts to explore. By default a few that together can reveal all.",
    ),
  ),
};

export const doublingOption = {
  doubling: flag(false, "Use the thesis's schedule for an unknown horizon, in place of the options that it sets."),
};

interface Layout {
  /** For each expert, the edges that reveal it: their sources, and their places in the sources' lists. */
  readonly incoming: readonly { from: number; edge: number }[][];
  readonly explorers: readonly number[];
  readonly explored: Float64Array;
}

/** Exponential weights where choosing an expert can reveal the losses of its out-neighbours in a graph. */
export abstract class GraphExp3<S extends typeof graphOptions> extends ExponentialWeights<S> {
  private readonly given = this.options as Resolved<typeof graphOptions>;
  private readonly everyone = Array.from({ length: this.experts }, (_, i) => i);
  private readonly firstGraph: Graph = this.given.graph
    ? checkedGraph(this.name, this.given.graph, this.experts)
    : this.everyone.map(() => this.everyone);
  private derived: (Layout & { graph: Graph }) | undefined;

  constructor(options?: Given<S>) {
    super(options);
    const { explorers } = this.given;
    if (explorers && (explorers.length === 0 || explorers.some((expert) => expert >= this.experts))) {
      throw invalidOption(this.name, "explorers", `must name at least one expert, and none above ${this.experts - 1}`);
    }
  }

  /** The graph of this round. */
  protected get graph(): Graph {
    return this.firstGraph;
  }

  protected get layout(): Layout {
    const { graph } = this;
    if (this.derived?.graph === graph) return this.derived;
    const incoming = graph.map((): Layout["incoming"][number] => []);
    for (const [from, out] of graph.entries())
      for (const [edge, to] of out.entries()) incoming[to].push({ from, edge });
    const explorers = this.given.explorers ?? dominatingSet(graph);
    const parts = new Float64Array(this.experts);
    for (const expert of explorers) parts[expert] = this.worth(expert);
    const total = parts.reduce((sum, part) => sum + part);
    this.derived = { graph, incoming, explorers, explored: parts.map((part) => part / total) };
    return this.derived;
  }

  /** The exponent b for which 2^b < round <= 2^(b + 1). */
  protected get epoch(): number {
    return this.rounds === 0 ? -1 : this.rounds.toString(2).length - 1;
  }

  /** An explorer's part of the exploring draws, in any unit. It may change only when the graph does. */
  protected worth(_expert: number): number {
    return 1;
  }

  protected override explored(): Float64Array | undefined {
    return this.layout.explored;
  }

  /** The probability that an expert's loss is revealed, if each edge fires with `chance`. */
  protected exposure(
    expert: number,
    probabilities: Float64Array,
    chance: (from: number, edge: number) => number,
  ): number {
    return this.layout.incoming[expert].reduce(
      (sum, { from, edge }) => sum + probabilities[from] * chance(from, edge),
      0,
    );
  }

  /** Refuses a loss that the chosen expert has no edge to, since no probability could weigh it. */
  protected checkRevealed(losses: Observations, chosen: number): void {
    const reach = new Set(this.graph[chosen]);
    const stray = losses.find(([expert]) => !reach.has(expert));
    if (!stray) return;
    const remedy = "Observe only what the expert of choose() reveals, or add the edge to the graph.";
    throw new DataError(
      "INVALID_LABEL",
      `Expert ${chosen} was chosen, and has no edge to expert ${stray[0]}. ${remedy}`,
    );
  }
}
