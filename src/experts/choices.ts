// Distributions and graphs over a few numbered choices. A graph is a list of out-neighbours for each node.
import { integer, invalidOption, list, type Option, optional } from "../core/options.js";
import { copy, heap, scratch } from "../wasm/memory.js";
import { core, experts } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

export type Graph = readonly (readonly number[])[];

export const MAX_NODES = 1024;
export const GHARI = 'Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits"';

/** Fills `out` from memory, without the garbage that a view for `set` would be. */
function readInto(out: Float64Array, pointer: number): Float64Array {
  const { f64 } = heap;
  for (let i = 0; i < out.length; i++) out[i] = f64[(pointer >> 3) + i];
  return out;
}

/** Writes the probabilities that are proportional to the exponentials of `logarithms`. */
export function normalize(out: Float64Array, logarithms: Vector): Float64Array {
  const work = scratch(out.length);
  copy(work, logarithms.ptr, out.length);
  core.softmax(work, out.length);
  return readInto(out, work);
}

/** `normalize` for logarithms of which few change from one call to the next: it takes only their exponentials anew. */
export class Softmax {
  private readonly cache = new Vector();

  normalize(out: Float64Array, logarithms: Vector): void {
    const { length } = out;
    this.cache.resize(2 * length);
    const work = scratch(length);
    experts.cachedSoftmax(work, logarithms.ptr, length, this.cache.ptr);
    readInto(out, work);
  }
}

/** The choice on which a uniform number falls. Rounding never lands it on one of probability 0. */
export function drawFrom(probabilities: Float64Array, uniform: number): number {
  let last = 0;
  let rest = uniform;
  for (let i = 0; i < probabilities.length && rest >= 0; i++) {
    if (probabilities[i] > 0) last = i;
    rest -= probabilities[i];
  }
  return last;
}

/** Nodes whose out-neighbours include every node, chosen greedily, the lowest index on ties. Each must point to itself. */
export function dominatingSet(graph: Graph): number[] {
  const gains = graph.map((out) => out.length);
  const sources = reversed(graph);
  const covered = new Uint8Array(graph.length);
  const chosen: number[] = [];
  for (let most = Math.max(...gains); most > 0; most = Math.max(...gains)) {
    const best = gains.indexOf(most);
    chosen.push(best);
    for (const node of graph[best]) {
      if (!covered[node]) for (const source of sources[node]) gains[source]--;
      covered[node] = 1;
    }
  }
  return chosen;
}

/** The in-neighbours of each node. */
export function reversed(graph: Graph): number[][] {
  const sources = graph.map((): number[] => []);
  for (const [from, out] of graph.entries()) for (const to of out) sources[to].push(from);
  return sources;
}

export function graphOption(description: string): Option<Graph | undefined> {
  return optional(list([], list([], integer(0, 0, MAX_NODES - 1, ""), ""), description));
}

/** What is wrong with a graph of `size` nodes, in words that follow its name, if anything is. */
export function graphProblem(graph: Graph, size: number): string | undefined {
  if (graph.length !== size) return `must have ${size} lists, one for each node, not ${graph.length}`;
  for (const [node, out] of graph.entries()) {
    if (out.some((to) => to >= size)) return `names a node above ${size - 1} in list ${node}`;
    if (new Set(out).size < out.length) return `names a node twice in list ${node}`;
    if (!out.includes(node)) return `must have each node in its own list, but list ${node} lacks it`;
  }
  return undefined;
}

/** Refuses a `graph` option that does not fit. */
export function checkedGraph(owner: string, graph: Graph, size: number): Graph {
  const problem = graphProblem(graph, size);
  if (problem) throw invalidOption(owner, "graph", problem);
  return graph;
}
