import { flag, fraction, type Given, integer, type Resolved } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { GHARI } from "../experts/choices.js";
import { dictionaryOptions } from "../experts/kernel-dictionary.js";
import { type Layout, range } from "./blocks.js";
import { badMessage, type Message } from "./message.js";
import { KernelPredictor } from "./predictors.js";
import { FederatedServer, type serverOptions } from "./server.js";

export const multiKernelServerOptions = {
  ...dictionaryOptions,
  laplacianGammas: { ...dictionaryOptions.laplacianGammas, default: [], description: "One Laplacian kernel for each." },
  components: { ...dictionaryOptions.components, default: 40 },
  budget: integer(25, 1, 1024, "The most kernels whose steps a client sends in a round."),
  learningRate: fraction(0.05, "(0, 1]", "The step of the kernels, for targets within [0, 1]; about 1 / sqrt(rounds)."),
  regularization: fraction(0.001, "[0, 1]", "The penalty on the squared norm of each kernel's weights."),
  exploration: fraction(1, "(0, 1]", "The share of a client's choice of kernels that ignores its trust in them."),
  sharedTrust: flag(false, "Keep one trust in the kernels for all clients, from their mean loss, as vM-KOFL does."),
};

export type MultiKernelSettings = Resolved<typeof multiKernelServerOptions & typeof serverOptions>;

/** A block for each kernel, and one more for a trust that is shared. */
export function multiKernelLayout(kernels: number, { components, sharedTrust }: MultiKernelSettings): Layout {
  const sizes = [...range(kernels).map(() => components), ...(sharedTrust ? [kernels] : [])];
  return { sizes, common: sizes.length, trained: sizes.length };
}

/**
 * The server of POF-MKL: it keeps a linear model on the random features of each kernel, and averages the steps that
 * `PersonalizedMultiKernelClient`s send for a few kernels each. A round costs the clients times their uploads.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", chapter 3.
 *
 * @example
 * ```js
 * import { exchangeInProcess, FederatedMultiKernelServer, PersonalizedMultiKernelClient } from "freshet-ml";
 * const server = new FederatedMultiKernelServer({ clients: 2 });
 * const clients = [0, 1].map((id) => new PersonalizedMultiKernelClient({ id }));
 * exchangeInProcess(server, clients);
 * for (const client of clients) client.learn([0.2, 0.4], 0.7);
 * exchangeInProcess(server, clients);
 * server.round; // 2
 * ```
 */
export class FederatedMultiKernelServer extends FederatedServer<typeof multiKernelServerOptions> {
  static readonly spec: Spec = {
    name: "FederatedMultiKernelServer",
    task: "federated-server",
    summary: "Averages the steps that clients send for a few random-feature kernels each (POF-MKL).",
    citation: GHARI,
    options: multiKernelServerOptions,
  };

  readonly state = {};
  private readonly kernels = new KernelPredictor(this.name, this.options).parts;
  protected readonly layout = multiKernelLayout(this.kernels, this.options);

  constructor(given?: Given<typeof multiKernelServerOptions & typeof serverOptions>) {
    super(given);
    this.allocate();
  }

  protected override admitUpdate({ blocks }: Message): void {
    const { budget } = this.options;
    if (blocks.filter((block) => block < this.kernels).length > budget)
      throw badMessage(`exceeds the budget of ${budget}`);
  }

  /**
   * Algorithm 11 divides by the number of clients. A step is already divided by the chance of its kernel, so with few
   * clients it would overshoot and diverge; the divisor here is never so small that a lone step could.
   */
  protected override closeRound(answered: number): number {
    const { learningRate, budget, exploration } = this.options;
    const bins = Math.ceil(this.kernels / budget);
    return 1 / Math.max(answered, bins > 1 ? (learningRate * bins) / exploration : 1);
  }
}
