import { fraction, type Given, integer, invalidOption, optional, positive, type Resolved } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { GHARI } from "../experts/choices.js";
import { dictionaryOptions } from "../experts/kernel-dictionary.js";
import { type Layout, range } from "./blocks.js";
import { multiKernelServerOptions } from "./federated-multi-kernel-server.js";
import { classesOption, KernelPredictor, layersOption, NetworkPredictor, type Predictor } from "./predictors.js";
import { PretrainedServer } from "./pretrained-server.js";
import type { serverOptions } from "./server.js";

export const descentOptions = {
  hidden: optional({
    ...layersOption,
    description: "The widths of a network's hidden layers; [] is a linear model. By default a regression uses kernels.",
  }),
  classes: classesOption,
  ...dictionaryOptions,
  gaussianGammas: {
    ...dictionaryOptions.gaussianGammas,
    default: [5, 0.5, 0.05],
    description: "One Gaussian kernel for each.",
  },
  laplacianGammas: multiKernelServerOptions.laplacianGammas,
  components: { ...dictionaryOptions.components, default: 200 },
  regularization: fraction(1e-6, "[0, 1]", "The penalty on the squared norm of each kernel's weights."),
  learningRate: positive(0.05, "The size of a step; about 1 / sqrt(rounds)."),
  window: integer(1, 1, 100_000, "The latest rows over which a client takes a gradient."),
};

export type DescentSettings = Resolved<typeof descentOptions & typeof serverOptions> & {
  readonly snapshots?: number;
  readonly snapshotEvery?: number;
};

/** The shared model, and its blocks: the model as it is now, and then its snapshots. */
export function sharedModelOf(owner: string, settings: DescentSettings): { predictor: Predictor; layout: Layout } {
  const { hidden, classes, inputWidth, snapshots = 0 } = settings;
  const isNetwork = hidden !== undefined || classes !== undefined;
  if (isNetwork && inputWidth === undefined)
    throw invalidOption(owner, "inputWidth", 'is needed with "hidden" or "classes"');
  const predictor = isNetwork
    ? new NetworkPredictor(inputWidth ?? 0, hidden ?? [], classes)
    : new KernelPredictor(owner, settings);
  return { predictor, layout: { sizes: range(1 + snapshots).map(() => predictor.size), common: 1, trained: 1 } };
}

/** A server of one model. */
export abstract class DescentServer<S extends typeof descentOptions> extends PretrainedServer<S> {
  readonly state = {};
  private readonly model = sharedModelOf(this.name, this.options as DescentSettings);
  protected readonly layout = this.model.layout;
  protected readonly predictors = [this.model.predictor];

  constructor(given?: Given<S & typeof serverOptions>) {
    super(given);
    this.allocate();
  }
}

/**
 * The plain federated baseline, Fed-OMD: one model, moved in each round by the mean of the clients' gradient steps. Its
 * clients are `PersonalizedEnsembleClient`s, which use it alone with `predictWith: "federated"`. A round costs the clients
 * times the parameters.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", chapter 5.
 *
 * @example
 * ```js
 * import { exchangeInProcess, FederatedGradientDescent, PersonalizedEnsembleClient } from "freshet-ml";
 * const server = new FederatedGradientDescent({ clients: 2, inputWidth: 2, hidden: [] });
 * const clients = [0, 1].map((id) => new PersonalizedEnsembleClient({ id }));
 * exchangeInProcess(server, clients);
 * for (const client of clients) client.learn([0.2, 0.4], 0.7);
 * exchangeInProcess(server, clients);
 * server.parameters(); // two weights and an intercept
 * ```
 */
export class FederatedGradientDescent extends DescentServer<typeof descentOptions> {
  static readonly spec: Spec = {
    name: "FederatedGradientDescent",
    task: "federated-server",
    summary: "One shared model, moved by the mean of the clients' gradient steps (Fed-OMD).",
    citation: GHARI,
    options: descentOptions,
  };
}
