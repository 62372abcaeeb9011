import { invalidOption, nonNegative, optional } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { drawFrom, GHARI, normalize } from "../experts/choices.js";
import { call, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { pack, range, sumOver } from "./blocks.js";
import { FederatedClient, type Terms } from "./client.js";
import { NO_STEPS, type Steps } from "./link.js";
import { cost, type DictionarySettings, dictionaryOf, dictionaryServerOptions } from "./model-dictionary-server.js";
import { lossOf, type NetworkPredictor, RecentRows } from "./predictors.js";

const options = {
  budget: optional({
    ...cost,
    description: "The most that the models held at once may cost. By default five of the largest.",
  }),
  trustRate: nonNegative(0.7, "How fast trust moves to the models that suit this client; about 10 / sqrt(rounds)."),
};

interface SelectionTerms extends Terms {
  readonly settings: DictionarySettings;
  readonly predictors: readonly NetworkPredictor[];
  /** For each model, the sets that may be held when it is chosen: itself, and one bin of the others. */
  readonly sets: readonly (readonly number[][])[];
}

/** Algorithm 15, as ordinary first-fit-decreasing; the printed one never places a model. */
export function setsWithin(costs: readonly number[], budget: number): number[][][] {
  return costs.map((own, chosen) => {
    const others = range(costs.length).filter((k) => k !== chosen);
    const bins = others.length > 0 ? pack(others, (k) => costs[k], budget - own) : [[]];
    return bins.map((bin) => [...bin, chosen].sort((a, b) => a - b));
  });
}

/** The chance that each model is held: that it is chosen, or lies in the bin drawn for another. */
export function inclusionOf(chances: Float64Array, sets: SelectionTerms["sets"]): Float64Array {
  const beside = chances.reduce((sum, chance, j) => sum + chance / sets[j].length, 0);
  return chances.map((chance, k) => beside + chance * (1 - 1 / sets[k].length));
}

/**
 * A client of OFMS-FT. In each round it holds only the few of the server's networks that fit its budget, predicts with
 * one of them, learns which to choose, and helps to fine-tune them. A row costs a forward pass for each model held, and
 * a backward pass over the server's `window`.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", chapter 4.
 *
 * @example
 * ```js
 * import { BudgetedModelSelectionClient, exchangeInProcess, ModelDictionaryServer } from "freshet-ml";
 * const server = new ModelDictionaryServer({ clients: 2, inputWidth: 2, classes: ["cold", "hot"] });
 * const clients = [0, 1].map((id) => new BudgetedModelSelectionClient({ id }));
 * exchangeInProcess(server, clients);
 * for (const client of clients) client.learn([0.2, 0.4], "hot");
 * exchangeInProcess(server, clients);
 * clients[0].modelWeights(); // a share for each of the server's models
 * ```
 */
export class BudgetedModelSelectionClient extends FederatedClient<typeof options, SelectionTerms> {
  static readonly spec: Spec = {
    name: "BudgetedModelSelectionClient",
    task: "federated-client",
    summary: "Holds a few of a server's networks at a time, and learns which suits it (OFMS-FT).",
    citation: GHARI,
    options,
  };

  readonly state = {
    /** The logarithm of each model's weight. */
    trust: new Vector(),
    /** The model that predicts, and the one that will once the next models come. */
    chosen: 0,
    next: 0,
    inclusion: new Float64Array(0) as Float64Array,
    recent: new RecentRows(),
    /** The rows of this round so far, and the sum of their steps, which is empty if there are none. */
    taken: 0,
    steps: new Vector(),
  };
  protected readonly servers = { ModelDictionaryServer: dictionaryServerOptions };

  protected derive(settings: DictionarySettings): SelectionTerms {
    const { predictors, layout, costs } = dictionaryOf(this.name, settings);
    const [first, second = 0] = [...costs].sort((a, b) => b - a);
    const { budget = 5 * first } = this.options;
    const { bandwidth } = settings;
    if (budget < first + second)
      throw invalidOption(this.name, "budget", `must hold any two models: ${first + second}`);
    const sets = setsWithin(costs, budget);
    if (bandwidth !== undefined && sets.flat().some((set) => sumOver(set, costs) > bandwidth)) {
      throw invalidOption(this.name, "budget", `allows uploads above the server's bandwidth of ${bandwidth}. Lower it`);
    }
    return { settings, layout, predictors, sets, claims: bandwidth !== undefined };
  }

  protected override bytesFor(width: number): number {
    return 8 * width * this.terms.settings.window;
  }

  protected begin(): void {
    this.state.trust.resize(this.terms.predictors.length);
  }

  /** The chance of each of the server's models to be chosen. */
  modelWeights(): Float64Array {
    return call(() => normalize(new Float64Array(this.state.trust.length), this.state.trust));
  }

  protected plan(): number[] {
    const { state } = this;
    const { sets } = this.terms;
    const chances = this.modelWeights();
    state.next = drawFrom(chances, this.random.uniform());
    state.inclusion = inclusionOf(chances, sets);
    return [...sets[state.next][this.random.below(sets[state.next].length)]];
  }

  protected override arrived(): void {
    const { state } = this;
    state.chosen = state.next;
    state.taken = 0;
    state.steps.resize(0);
  }

  protected output(row: Row, model: number = this.state.chosen): number {
    return this.terms.predictors[model].output(this.link.heldBlock(model, this.terms.layout), row);
  }

  protected update(row: Row, target: number): Steps | undefined {
    const { trust, inclusion, recent, steps } = this.state;
    const { held } = this.link.state;
    const { predictors, layout, settings } = this.terms;
    for (const k of held) {
      const loss = lossOf(this.output(row, k), target, settings.classes);
      trust.set(k, trust.get(k) - (this.options.trustRate * loss) / inclusion[k]);
    }
    const examples = settings.learningRate > 0 && recent.add(row, target, settings.window);
    if (!examples || examples.rows < settings.window) return this.skip();
    steps.resize(sumOver(held, layout.sizes));
    const gradient = scratch(Math.max(...layout.sizes));
    let offset = 0;
    for (const k of held) {
      predictors[k].gradient(gradient, this.link.heldBlock(k, layout), examples);
      const rate = settings.learningRate / Math.max(inclusion[k], settings.probabilityFloor);
      core.addScaled(steps.ptr + 8 * offset, rate, gradient, layout.sizes[k]);
      offset += layout.sizes[k];
    }
    return this.skip();
  }

  protected override skip(): Steps | undefined {
    const { steps } = this.state;
    if (++this.state.taken < this.terms.settings.communicationPeriod) return undefined;
    return steps.length > 0 ? { blocks: this.link.state.held, values: steps.ptr } : NO_STEPS;
  }
}
