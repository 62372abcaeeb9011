import { MAX_WIDTH } from "../core/data.js";
import {
  fraction,
  type Given,
  integer,
  invalidOption,
  list,
  nonNegative,
  optional,
  type Resolved,
} from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { GHARI } from "../experts/choices.js";
import { call } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Layout, pack, sumOver } from "./blocks.js";
import { badMessage, type Message } from "./message.js";
import { classesOption, layersOption, NetworkPredictor } from "./predictors.js";
import { PretrainedServer } from "./pretrained-server.js";
import type { serverOptions } from "./server.js";

const MAX_MODELS = 1024;
export const cost = /* @__PURE__ */ integer(1, 1, 1e12, "");

export const dictionaryServerOptions = {
  models: list([[], [16]], layersOption, "For each network, the widths of its hidden layers; [] is a linear model."),
  classes: classesOption,
  costs: optional(list([], cost, "What each model takes of a budget and of the bandwidth. By default its parameters.")),
  bandwidth: optional({ ...cost, description: "The most that all uploads of a round may cost. By default any." }),
  learningRate: nonNegative(0.01, "The step of fine-tuning. With 0 the models never change, and no step is sent."),
  window: integer(50, 1, 100_000, "The latest rows over which a client takes a gradient, once it has that many."),
  communicationPeriod: integer(1, 1, 1e9, "The rows that a client learns in one round."),
  probabilityFloor: fraction(0.05, "[0, 1]", "The least chance of being held by which a model's step is divided."),
};

export type DictionarySettings = Resolved<typeof dictionaryServerOptions & typeof serverOptions>;

/** The networks, their costs and their blocks, of which a client gets only those that it asks for. */
export function dictionaryOf(owner: string, { models, classes, costs, inputWidth = 1 }: DictionarySettings) {
  if (models.length < 1 || models.length > MAX_MODELS)
    throw invalidOption(owner, "models", `must list 1 to ${MAX_MODELS}`);
  if (costs && costs.length !== models.length) throw invalidOption(owner, "costs", "must have one for each model");
  const predictors = models.map((hidden) => new NetworkPredictor(inputWidth, hidden, classes));
  const sizes = predictors.map(({ size }) => size);
  const layout: Layout = { sizes, common: 0, trained: sizes.length };
  return { predictors, layout, costs: costs ?? sizes };
}

/**
 * The server of OFMS-FT. It keeps more networks than a `BudgetedModelSelectionClient` has room for, sends each client
 * those that it asks for, and fine-tunes them with the steps of as many clients as the bandwidth admits. Train each
 * network first, with `pretrain`.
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
 * server.round; // 2
 * ```
 */
export class ModelDictionaryServer extends PretrainedServer<typeof dictionaryServerOptions> {
  /** A network cannot wait for the first update to learn its width. */
  static override readonly sharedOptions = {
    ...PretrainedServer.sharedOptions,
    inputWidth: integer(1, 1, MAX_WIDTH, "The width of every client's rows."),
  };
  static readonly spec: Spec = {
    name: "ModelDictionaryServer",
    task: "federated-server",
    summary: "Keeps many networks for clients with room for a few, and fine-tunes them (OFMS-FT).",
    citation: GHARI,
    options: dictionaryServerOptions,
  };

  /** `claims` has the cost of each client's upload. `groups` is 0 until the one in `granted` is drawn. */
  readonly state = { claims: new Map<number, number>(), groups: 0, granted: [] as number[] };
  private readonly dictionary = dictionaryOf(this.name, this.options);
  protected readonly layout = this.dictionary.layout;
  protected readonly predictors = this.dictionary.predictors;

  constructor(given?: Given<typeof dictionaryServerOptions & typeof serverOptions>) {
    super(given);
    this.allocate();
  }

  protected override answerClaim(message: Message): Uint8Array<ArrayBuffer> | undefined {
    const { state } = this;
    const { client, round, blocks } = message;
    const { bandwidth } = this.options;
    if (bandwidth === undefined) return super.answerClaim(message);
    const wanted = sumOver(blocks, this.dictionary.costs);
    if (wanted > bandwidth) throw badMessage(`claims ${wanted}, but the bandwidth is ${bandwidth}`);
    this.rounds.state.absent.delete(client);
    if (round === this.round && state.groups === 0) {
      if (!state.claims.has(client)) state.claims.set(client, wanted);
      if (!this.hasAll(state.claims)) return undefined;
      this.stopWaiting();
    }
    return this.answer({
      kind: "grant",
      client,
      detail: Number(round === this.round && state.granted.includes(client)),
    });
  }

  protected override admitUpdate({ client, blocks }: Message): void {
    const { claims, groups, granted } = this.state;
    if (this.options.bandwidth === undefined) return;
    const allowed = granted.includes(client) ? (claims.get(client) ?? 0) : 0;
    if (groups === 0 || sumOver(blocks, this.dictionary.costs) > allowed) throw badMessage("was not granted");
  }

  /** While claims are awaited, it packs them into groups that fit the bandwidth, and draws one. */
  override stopWaiting(): void {
    const { state } = this;
    const { claims } = state;
    if (state.groups > 0 || claims.size === 0) {
      super.stopWaiting();
      return;
    }
    const groups = pack([...claims.keys()], (client) => claims.get(client) ?? 0, this.options.bandwidth ?? 0);
    state.groups = groups.length;
    state.granted = groups[call(() => core.below(scratchRandom(this.options.seed, this.round), groups.length))];
    this.passBarrier(claims);
  }

  /** Eq. 4.11. The number of groups makes up for the clients that were not drawn; here the server applies it. */
  protected override closeRound(answered: number): number {
    const factor = Math.max(this.state.groups, 1) / answered;
    Object.assign(this.state, { claims: new Map(), groups: 0, granted: [] });
    return factor;
  }
}
