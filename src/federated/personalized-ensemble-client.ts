import { choice, integer, nonNegative } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { drawFrom, GHARI } from "../experts/choices.js";
import { copy, copyOut, read, scratch, scratchOf, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { limitStep, range } from "./blocks.js";
import { FederatedClient, type Terms } from "./client.js";
import { type DescentSettings, descentOptions, sharedModelOf } from "./federated-gradient-descent.js";
import type { Steps } from "./link.js";
import { KernelPredictor, lossOf, type Predictor, RecentRows } from "./predictors.js";
import { snapshotServerOptions, snapshotsIn } from "./snapshot-federated-server.js";

const options = {
  predictWith: choice(
    ["ensemble", "federated", "local"],
    "Predict with the blend, or with the shared or private model alone.",
  ),
  members: integer(8, 0, 1024, "The snapshots drawn in a round, with replacement."),
  trustRate: nonNegative(1, "How fast the blend moves to its better parts; for cross-entropy, about 1 / sqrt(rounds)."),
  proximity: nonNegative(0, "How strongly the private model is drawn to the shared one, as in Ditto."),
};

interface EnsembleTerms extends Terms {
  readonly settings: DescentSettings;
  readonly predictor: Predictor;
}

/** Where each part's weight lies in `trust`. The snapshots follow, each at OLD plus its block. */
const [SHARED, PRIVATE, PAIR, OLD] = [0, 1, 2, 3];

/** 1 - (1 - p)^draws, as a sum that does not round to 0 for a tiny p. */
export function chanceOfDrawing(p: number, draws: number): number {
  let chance = 0;
  for (let draw = 0; draw < draws; draw++) chance += (1 - chance) * p;
  return chance;
}

/**
 * A client of Fed-POE. It blends the outputs of the shared model, of a private one, and of a few snapshots of the shared
 * one, trusting each by its losses here. A row costs two gradients, and a forward pass for each part.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", chapter 5.
 *
 * @example
 * ```js
 * import { exchangeInProcess, PersonalizedEnsembleClient, SnapshotFederatedServer } from "freshet-ml";
 * const server = new SnapshotFederatedServer({ clients: 2 });
 * const clients = [0, 1].map((id) => new PersonalizedEnsembleClient({ id }));
 * exchangeInProcess(server, clients);
 * for (const client of clients) client.learn([0.2, 0.4], 0.7);
 * exchangeInProcess(server, clients);
 * clients[0].predict([0.2, 0.4]); // above 0
 * ```
 */
export class PersonalizedEnsembleClient extends FederatedClient<typeof options, EnsembleTerms> {
  static readonly spec: Spec = {
    name: "PersonalizedEnsembleClient",
    task: "federated-client",
    summary: "Blends a shared model, a private one and old snapshots of the shared one (Fed-POE).",
    citation: GHARI,
    options,
  };

  readonly state = {
    /** The private model, which starts as the first shared one that comes. */
    own: new Vector(),
    /** Logarithms of weights: of the blend's parts, and of the kernels in the shared and in the private model. */
    trust: new Vector(),
    sharedKernels: new Vector(),
    ownKernels: new Vector(),
    /** The chance with which each snapshot was to be drawn. */
    inclusion: new Float64Array(0) as Float64Array,
    recent: new RecentRows(),
  };
  protected readonly servers = {
    SnapshotFederatedServer: snapshotServerOptions,
    FederatedGradientDescent: descentOptions,
  };

  protected derive(settings: DescentSettings): EnsembleTerms {
    return { settings, ...sharedModelOf(this.name, settings) };
  }

  protected override bytesFor(width: number): number {
    const { predictor, settings } = this.terms;
    return (
      8 * width * settings.window + (predictor instanceof KernelPredictor ? predictor.dictionary.bytesFor(width) : 0)
    );
  }

  protected begin(): void {
    const { predictor, layout } = this.terms;
    this.state.trust.resize(OLD + layout.sizes.length);
    this.state.sharedKernels.resize(predictor.parts);
    this.state.ownKernels.resize(predictor.parts);
  }

  protected override arrived(): void {
    const { own } = this.state;
    if (own.length > 0) return;
    own.resize(this.terms.predictor.size);
    copy(own.ptr, this.link.state.parameters.ptr, own.length);
  }

  protected plan(round: number): number[] {
    const { members, predictWith } = this.options;
    const count = snapshotsIn(round, this.terms.settings);
    if (count === 0 || members === 0 || predictWith !== "ensemble") return [];
    const chances = copyOut(this.weightsOf(range(count).map((j) => OLD + 1 + j)), count);
    this.state.inclusion = chances.map((p) => chanceOfDrawing(p, members));
    const drawn = range(members).map(() => 1 + drawFrom(chances, this.random.uniform()));
    return [...new Set(drawn)].sort((a, b) => a - b);
  }

  /** Scratch with the weights of some parts, normalised among themselves. */
  private weightsOf(parts: readonly number[]): number {
    const weights = scratchOf(parts.map((part) => this.state.trust.get(part)));
    core.softmax(weights, parts.length);
    return weights;
  }

  private blend(outputs: ReadonlyMap<number, number>, parts: readonly number[]): number {
    const count = this.terms.settings.classes?.length ?? 1;
    const [weights, out] = [this.weightsOf(parts), zeros(count)];
    for (const [i, part] of parts.entries()) core.addScaled(out, read(weights, i), outputs.get(part) as number, count);
    return out;
  }

  /** The output of each part of the blend. PAIR and OLD are there only while snapshots are held. */
  private outputs(row: Row): Map<number, number> {
    const { own, sharedKernels, ownKernels } = this.state;
    const { parameters, held } = this.link.state;
    const { predictor } = this.terms;
    const outputs = new Map([
      [SHARED, predictor.output(parameters.ptr, row, sharedKernels.ptr)],
      [PRIVATE, predictor.output(own.ptr, row, ownKernels.ptr)],
    ]);
    if (held.length === 0) return outputs;
    for (const block of held)
      outputs.set(OLD + block, predictor.output(this.link.heldBlock(block, this.terms.layout), row, sharedKernels.ptr));
    const old = held.map((block) => OLD + block);
    return outputs.set(PAIR, this.blend(outputs, [SHARED, PRIVATE])).set(OLD, this.blend(outputs, old));
  }

  protected output(row: Row): number {
    const outputs = this.outputs(row);
    const { predictWith } = this.options;
    if (predictWith !== "ensemble") return outputs.get(predictWith === "federated" ? SHARED : PRIVATE) as number;
    return this.blend(outputs, outputs.has(OLD) ? [PAIR, OLD] : [SHARED, PRIVATE]);
  }

  protected update(row: Row, target: number): Steps {
    const { own, trust, sharedKernels, ownKernels, inclusion, recent } = this.state;
    const { predictor, settings } = this.terms;
    const { size, parts } = predictor;
    const { learningRate } = settings;
    const shared = this.link.state.parameters.ptr;
    for (const [part, output] of this.outputs(row)) {
      const rate = this.options.trustRate / (part > OLD ? Math.max(inclusion[part - OLD - 1], 1e-50) : 1);
      trust.set(part, trust.get(part) - rate * lossOf(output, target, settings.classes));
    }
    if (predictor instanceof KernelPredictor) {
      core.addScaled(sharedKernels.ptr, -learningRate, predictor.errors(shared, row, target) + 8 * parts, parts);
      core.addScaled(ownKernels.ptr, -learningRate, predictor.errors(own.ptr, row, target) + 8 * parts, parts);
    }
    // Eq. 5.13 sums one row more than it divides by; this is the mean of the window.
    const examples = recent.add(row, target, settings.window);
    const values = scratch(size);
    predictor.gradient(values, own.ptr, examples, row.width);
    core.addScaled(values, this.options.proximity, own.ptr, size);
    core.addScaled(values, -this.options.proximity, shared, size);
    limitStep(values, size, settings.maxStep / learningRate);
    core.addScaled(own.ptr, -learningRate, values, size);
    predictor.gradient(values, shared, examples, row.width);
    core.scale(values, learningRate, values, size);
    return { blocks: [0], values };
  }
}
