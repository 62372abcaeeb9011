import { integer } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { GHARI } from "../experts/choices.js";
import { copy } from "../wasm/memory.js";
import { DescentServer, type DescentSettings, descentOptions } from "./federated-gradient-descent.js";

export const snapshotServerOptions = {
  ...descentOptions,
  snapshotEvery: integer(20, 1, 1e9, "The rounds between two snapshots of the shared model."),
  snapshots: integer(32, 0, 4096, "The most snapshots. Once there are this many, no more are taken."),
};

/** The number of snapshots that can be used in a round: those taken in the rounds 1, n + 1, 2n + 1, ... before it. */
export function snapshotsIn(round: number, { snapshots = 0, snapshotEvery = 1 }: DescentSettings): number {
  return Math.min(Math.ceil((round - 1) / snapshotEvery), snapshots);
}

/**
 * The server of Fed-POE: federated gradient descent that also keeps snapshots of its model, so that a
 * `PersonalizedEnsembleClient` can draw on what the model has since forgotten. It holds one model for each snapshot.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", chapter 5.
 *
 * @example
 * ```js
 * import { exchangeInProcess, PersonalizedEnsembleClient, SnapshotFederatedServer } from "freshet-ml";
 * const server = new SnapshotFederatedServer({ clients: 2, snapshotEvery: 10 });
 * const clients = [0, 1].map((id) => new PersonalizedEnsembleClient({ id }));
 * exchangeInProcess(server, clients);
 * for (const client of clients) client.learn([0.2, 0.4], 0.7);
 * exchangeInProcess(server, clients);
 * server.snapshots; // 1
 * ```
 */
export class SnapshotFederatedServer extends DescentServer<typeof snapshotServerOptions> {
  static readonly spec: Spec = {
    name: "SnapshotFederatedServer",
    task: "federated-server",
    summary: "Federated gradient descent that keeps snapshots of its model for the clients to blend (Fed-POE).",
    citation: GHARI,
    options: snapshotServerOptions,
  };

  /** The number of snapshots so far. `parameters(1)` is the first. */
  get snapshots(): number {
    return snapshotsIn(this.round, this.options);
  }

  protected override get stored(): number {
    return 1 + this.snapshots;
  }

  protected override closeRound(answered: number): number {
    const count = snapshotsIn(this.round + 1, this.options);
    const [size] = this.layout.sizes;
    if (count > this.snapshots) {
      this.rounds.state.parameters.resize((count + 1) * size);
      copy(this.block(count), this.block(0), size);
    }
    return 1 / answered;
  }
}
