// A client or a server is driven through whole rounds, with a partner that is made anew for each feed.
import { problem } from "../../support/data.js";
import { BAD_ROWS, GOOD_ROW } from "./core.js";

const PROBES = problem("binary", 6, { seed: 99 }).X;
const KERNELS = { gaussianGammas: [2, 0.5, 0.1], components: 6 };
const NETWORKS = { inputWidth: 4, classes: ["a", "b", "c"], window: 3 };
const DICTIONARY = { ...NETWORKS, models: [[], [3], [2], [4]], bandwidth: 200 };

/** Steps for the given task. `partner` has the name and options of the other side, and `pair` gives the server and the client. */
function rounds(create, task, partner, pair) {
  function exchange(server, client) {
    for (let message = client.message(); message; message = client.message()) client.receive(server.reply(message));
  }
  return {
    examples(count, seed) {
      const { X, y } = problem(task, count, { seed });
      return X.map((x, i) => [x, y[i]]);
    },
    feed(model, examples) {
      const [server, client] = pair(model, create(...partner));
      exchange(server, client);
      for (const [x, y] of examples) {
        client.learn(x, y);
        exchange(server, client);
      }
    },
  };
}

function client(task, ...server) {
  const good = task === "regression" ? 0.5 : "a";
  return (create) => ({
    ...rounds(create, task, server, (model, partner) => [partner, model]),
    probe: (model) => PROBES.map((x) => [model.predict(x), model.predictProba(x)]),
    refusals: (model) => [
      ...[...BAD_ROWS, [0.1, 0.2]].flatMap((x) => [() => model.learn(x, good), () => model.predict(x)]),
      ...[Number.NaN, null, "z"].map((y) => () => model.learn(GOOD_ROW, y)),
      ...[null, new Uint8Array(40)].map((reply) => () => model.receive(reply)),
    ],
  });
}

function server(task, ...client) {
  return (create) => ({
    ...rounds(create, task, client, (model, partner) => [model, partner]),
    probe: (model) => [model.round, model.parameters()],
    refusals: (model) => [
      ...[null, new Uint8Array(3), new Uint8Array(40)].map((message) => () => model.reply(message)),
      () => model.parameters(-1),
    ],
  });
}

const longRows = 4000;
const SELECTOR = { budget: 80 };
const SNAPSHOTS = { snapshots: 5, snapshotEvery: 7 };

export const drivers = {};
export const cases = {
  FederatedMultiKernelServer: [
    { options: { ...KERNELS, budget: 2 }, driver: server("regression", "PersonalizedMultiKernelClient"), longRows },
  ],
  PersonalizedMultiKernelClient: [
    {
      driver: client("regression", "FederatedMultiKernelServer", { ...KERNELS, budget: 2, exploration: 0.5 }),
      longRows,
    },
  ],
  ModelDictionaryServer: [
    { options: DICTIONARY, driver: server("multiclass", "BudgetedModelSelectionClient", SELECTOR), longRows },
  ],
  BudgetedModelSelectionClient: [
    { options: SELECTOR, driver: client("multiclass", "ModelDictionaryServer", DICTIONARY), longRows },
  ],
  FederatedGradientDescent: [
    { options: KERNELS, driver: server("regression", "PersonalizedEnsembleClient"), longRows },
  ],
  SnapshotFederatedServer: [
    {
      options: { ...NETWORKS, ...SNAPSHOTS, hidden: [3] },
      driver: server("multiclass", "PersonalizedEnsembleClient"),
      longRows,
    },
  ],
  PersonalizedEnsembleClient: [
    { driver: client("regression", "SnapshotFederatedServer", { ...KERNELS, ...SNAPSHOTS }), longRows },
  ],
};
