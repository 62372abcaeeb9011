import { nonNegative } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { drawFrom, GHARI, normalize } from "../experts/choices.js";
import { call, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { range } from "./blocks.js";
import { FederatedClient, type Terms } from "./client.js";
import {
  type MultiKernelSettings,
  multiKernelLayout,
  multiKernelServerOptions,
} from "./federated-multi-kernel-server.js";
import type { Steps } from "./link.js";
import { KernelPredictor } from "./predictors.js";

const options = {
  trustRate: nonNegative(1, "How fast trust moves to the kernels that suit this client. With 0 all count alike."),
};

interface KernelTerms extends Terms {
  readonly settings: MultiKernelSettings;
  readonly predictor: KernelPredictor;
}

/**
 * A client of POF-MKL. It blends the server's kernel models by a private trust, and sends steps for only a few of them.
 * A row costs the kernels times their components times the width. Targets should lie within [0, 1].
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
 * clients[0].predict([0.2, 0.4]); // above 0
 * ```
 */
export class PersonalizedMultiKernelClient extends FederatedClient<typeof options, KernelTerms> {
  static readonly spec: Spec = {
    name: "PersonalizedMultiKernelClient",
    task: "federated-client",
    summary: "Blends shared kernel models by a private trust, and sends steps for a few of them (POF-MKL).",
    citation: GHARI,
    options,
  };

  /** The logarithm of each kernel's weight. */
  readonly state = { trust: new Vector() };
  protected readonly servers = { FederatedMultiKernelServer: multiKernelServerOptions };

  protected derive(settings: MultiKernelSettings): KernelTerms {
    const predictor = new KernelPredictor(this.name, settings);
    return { settings, predictor, layout: multiKernelLayout(predictor.parts, settings) };
  }

  protected override bytesFor(width: number): number {
    return this.terms.predictor.dictionary.bytesFor(width);
  }

  protected begin(): void {
    this.state.trust.resize(this.terms.predictor.parts);
  }

  protected plan(): number[] {
    return [];
  }

  /** The share of this client's trust that each kernel has. */
  kernelWeights(): Float64Array {
    return call(() => normalize(new Float64Array(this.state.trust.length), this.state.trust));
  }

  protected output(row: Row): number {
    const { predictor, settings } = this.terms;
    const parameters = this.link.state.parameters.ptr;
    return predictor.output(
      parameters,
      row,
      settings.sharedTrust ? parameters + 8 * predictor.size : this.state.trust.ptr,
    );
  }

  /** Algorithm 10: cuts the kernels, most trusted first, into bins, and draws one. Gives it with its probability. */
  private drawBin(): [kernels: number[], probability: number] {
    const { budget, exploration } = this.terms.settings;
    const weights = this.kernelWeights();
    const order = range(weights.length).sort((a, b) => weights[b] - weights[a] || a - b);
    const chances = new Float64Array(Math.ceil(order.length / budget));
    chances.fill(exploration / chances.length);
    for (const [place, kernel] of order.entries())
      chances[Math.floor(place / budget)] += (1 - exploration) * weights[kernel];
    const bin = drawFrom(chances, this.random.uniform());
    return [order.slice(bin * budget, (bin + 1) * budget).sort((a, b) => a - b), chances[bin]];
  }

  protected update(row: Row, target: number): Steps {
    const { predictor, settings } = this.terms;
    const { parts } = predictor;
    const parameters = this.link.state.parameters.ptr;
    const errors = predictor.errors(parameters, row, target);
    const losses = errors + 8 * parts;
    core.addScaled(this.state.trust.ptr, -this.options.trustRate, losses, parts);
    const [kernels, probability] = this.drawBin();
    const length = kernels.length * settings.components;
    const values = scratch(length + parts);
    // The thesis sends the parameters less the step, which would cancel in float32.
    predictor.steps(values, parameters, row, errors, kernels, settings.learningRate / probability);
    if (!settings.sharedTrust) return { blocks: kernels, values };
    core.scale(values + 8 * length, this.options.trustRate, losses, parts);
    return { blocks: [...kernels, parts], values };
  }
}
