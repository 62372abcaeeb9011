// Streams and set-ups that the tests share with their clients in other runtimes.
import { problem } from "../support/data.js";

/** A client's own rows. Each client's targets differ a little from the others'. */
export function streamOf(task, id, rows) {
  const { X, y } = problem(task, rows, { seed: id + 1 });
  return X.map((x, i) => [x, task === "regression" ? 0.5 + y[i] / 8 + id / 20 : y[i]]);
}

const NETWORK = { inputWidth: 4, classes: ["a", "b", "c"], window: 2, learningRate: 0.1 };

/** For each chapter: the task, the server with its options, and the client with its. */
export const METHODS = [
  [
    "regression",
    "FederatedMultiKernelServer",
    { components: 10, budget: 20, exploration: 0.5 },
    "PersonalizedMultiKernelClient",
    {},
  ],
  [
    "multiclass",
    "ModelDictionaryServer",
    { ...NETWORK, models: [[], [2], [3], [4]], bandwidth: 130 },
    "BudgetedModelSelectionClient",
    { budget: 65 },
  ],
  [
    "multiclass",
    "SnapshotFederatedServer",
    { ...NETWORK, hidden: [5], snapshotEvery: 3 },
    "PersonalizedEnsembleClient",
    { members: 2 },
  ],
].map(([task, server, serverOptions, client, clientOptions]) => ({
  task,
  server,
  serverOptions,
  client,
  clientOptions,
}));

/** Runs a federation in one process, and gives its members and what each client predicted for each row. */
export function federate({ create, exchangeInProcess }, method, streams) {
  const server = create(method.server, { ...method.serverOptions, clients: streams.length });
  const clients = streams.map((_, id) => create(method.client, { ...method.clientOptions, id }));
  const predictions = streams.map(() => []);
  exchangeInProcess(server, clients);
  for (const round of streams[0].keys()) {
    for (const [id, client] of clients.entries()) {
      predictions[id].push(client.predict(streams[id][round][0]));
      client.learn(...streams[id][round]);
    }
    exchangeInProcess(server, clients);
  }
  return { server, clients, predictions };
}

/** Runs one client over HTTP, and gives its saved bytes. */
export async function takePart(
  { create, exchangeOverHttp },
  { task, client: name, clientOptions },
  url,
  id,
  rounds,
  onRound,
) {
  const client = create(name, { ...clientOptions, id });
  await exchangeOverHttp(client, url);
  for (const [x, y] of streamOf(task, id, rounds)) {
    client.learn(x, y);
    await onRound?.(client);
    await exchangeOverHttp(client, url);
  }
  return [...client.save()];
}
