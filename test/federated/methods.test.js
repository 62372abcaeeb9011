// The three methods against identities, naive twins and the sizes of their messages.
import { describe, expect, test } from "vitest";
import { inclusionOf, setsWithin } from "../../src/federated/budgeted-model-selection-client.js";
import { decode, encode, HEADER } from "../../src/federated/message.js";
import { chanceOfDrawing } from "../../src/federated/personalized-ensemble-client.js";
import * as lib from "../../src/index.js";
import { dot } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { federate, METHODS, streamOf } from "./rounds.js";

/** Messages hold float32. */
const WIRE = 2e-6;
const streams = (count, rows, task = "regression") =>
  Array.from({ length: count }, (_, id) => streamOf(task, id, rows));
const runner = (server, client) => (serverOptions, clientOptions, rows) =>
  federate(lib, { server, client, serverOptions, clientOptions }, rows);
const softmax = (logs) => logs.map((log) => 1 / logs.reduce((sum, other) => sum + Math.exp(other - log), 0));
const mean = (vectors) => vectors[0].map((_, j) => vectors.reduce((sum, v) => sum + v[j], 0) / vectors.length);
const less = (w, rate, step) => w.map((value, j) => value - rate * step[j]);

/** A linear model, with the intercept last, and the mean gradient of its squared error. */
const output = (w, x) => dot([...x, 1], w);
const gradient = (w, rows) => mean(rows.map(([x, y]) => [...x, 1].map((value) => 2 * (output(w, x) - y) * value)));

describe("POF-MKL", () => {
  const run = runner("FederatedMultiKernelServer", "PersonalizedMultiKernelClient");
  const kernels = { gaussianGammas: [4, 1, 0.25, 0.1, 0.01], components: 20, learningRate: 0.05 };

  test("with every kernel sent, clients of identical rows are Raker with a constant step", () => {
    const [rows] = streams(1, 100);
    const raker = new lib.RandomFeatureMultiKernelRegressor({ ...kernels, laplacianGammas: [], schedule: "constant" });
    const expected = rows.map(([x, y]) => [raker.predict(x), raker.learn(x, y)][0]);
    for (const sharedTrust of [false, true]) {
      const { predictions } = run({ ...kernels, sharedTrust }, { trustRate: 0.05 }, [rows, rows, rows]);
      for (const each of predictions) expectClose(each, expected, WIRE);
    }
  });

  test("a step is the full one over its bin's chance, and unsent kernels stay as they are", () => {
    const [[row]] = streams(1, 1);
    const full = run(kernels, {}, [[row]]).server;
    const seen = new Set();
    for (let seed = 0; seed < 20; seed++) {
      const { server } = run({ ...kernels, budget: 2 }, { seed }, [[row]]);
      const moved = [0, 1, 2, 3, 4].filter((k) => server.parameters(k).some((value) => value !== 0));
      for (const k of moved)
        expectClose(
          server.parameters(k),
          full.parameters(k).map((value) => 3 * value),
          WIRE,
        );
      seen.add(moved.join());
    }
    expect([...seen].sort()).toEqual(["0,1", "2,3", "4"]);
  });

  test("a lone client that sends one kernel of 51 does not diverge", () => {
    const [rows] = streams(1, 1500);
    const [predictions] = run({ budget: 1, components: 10 }, {}, [rows]).predictions;
    expect(Math.max(...predictions.map((value, t) => Math.abs(value - rows[t][1])))).toBeLessThan(1.5);
  });

  test.each([
    [1, 100, 40800, 800],
    [25, 20, 8160, 4000],
    [51, 9, 3672, 3672],
  ])("with %i kernels of %i frequencies, a round is %i bytes down and %i up", (budget, frequencies, down, up) => {
    const {
      server,
      clients: [client],
    } = run({ budget, components: 2 * frequencies }, {}, [[]]);
    const [ups, downs] = [[], []];
    for (const row of streamOf("regression", 0, 10)) {
      client.learn(...row);
      ups.push(client.message().length);
      const reply = server.reply(client.message());
      downs.push(reply.length);
      client.receive(reply);
    }
    expect([Math.max(...downs), Math.max(...ups)]).toEqual([HEADER + down, HEADER + up + 2 * budget]);
  });
});

describe("OFMS-FT", () => {
  const run = runner("ModelDictionaryServer", "BudgetedModelSelectionClient");
  const linear = { inputWidth: 4, models: [[], [], []], window: 3, learningRate: 0.05 };

  test("the chance of being held is that of enumerating the draws", () => {
    const costs = [4, 3, 2, 2, 1];
    const chances = Float64Array.of(0.4, 0.3, 0.1, 0.1, 0.1);
    const sets = setsWithin(costs, 7);
    expect(sets.map((own) => own.length)).toEqual([3, 3, 2, 2, 2]);
    const counted = costs.map((_, k) =>
      dot(
        [...chances],
        sets.map((own) => own.filter((set) => set.includes(k)).length / own.length),
      ),
    );
    for (const q of [inclusionOf(chances, sets), counted])
      expectClose(
        q,
        [39, 35, 26, 26, 26].map((n) => n / 60),
        1e-15,
      );
    for (const set of sets.flat()) expect(set.reduce((sum, k) => sum + costs[k], 0)).toBeLessThanOrEqual(7);
    expect([2, 3, 5, 10].map((budget) => setsWithin(Array(20).fill(1), budget)[0].length)).toEqual([19, 10, 5, 3]);
  });

  test.each([1, 4])("with room for all and a period of %i, it is Hedge over federated gradient descent", (period) => {
    const rows = streams(3, 24);
    const server = new lib.ModelDictionaryServer({ ...linear, clients: 3, communicationPeriod: period });
    for (const model of [1, 2]) server.pretrain([[model, 0, 1, 0]], [model], { model, epochs: 2 });
    const clients = rows.map((_, id) => new lib.BudgetedModelSelectionClient({ id, trustRate: 0.5 }));
    let models = [0, 1, 2].map((k) => [...server.parameters(k)]);
    let next = models;
    let logs = [0, 0, 0];
    for (let t = 0; t < 24; t++) {
      lib.exchangeInProcess(server, clients);
      for (const [id, client] of clients.entries()) client.learn(...rows[id][t]);
      logs = less(
        logs,
        0.5,
        models.map((w) => (output(w, rows[0][t][0]) - rows[0][t][1]) ** 2),
      );
      const step = (w) => mean(rows.map((own) => gradient(w, own.slice(t - 2, t + 1))));
      if (t >= 2) next = next.map((w, k) => less(w, 0.05, step(models[k])));
      if ((t + 1) % period === 0) models = next;
    }
    lib.exchangeInProcess(server, clients);
    expectClose(
      [0, 1, 2].map((k) => server.parameters(k)),
      models,
      WIRE,
    );
    expectClose(clients[0].modelWeights(), softmax(logs), WIRE);
  });

  test("under a budget and a bandwidth, the step is unbiased and the limits hold", () => {
    const rows = streams(4, 1);
    const steps = [];
    for (let seed = 0; seed < 600; seed++) {
      const options = { ...linear, window: 1, clients: 4, bandwidth: 20, probabilityFloor: 0, seed };
      const server = new lib.ModelDictionaryServer(options);
      const clients = rows.map((_, id) => new lib.BudgetedModelSelectionClient({ id, seed, budget: 10 }));
      const uploads = new Map();
      const watched = {
        barriers: 0,
        stopWaiting() {},
        reply(bytes) {
          const { kind, client, payload } = decode(bytes);
          if (kind === "update") uploads.set(client, payload.length / 4);
          return server.reply(bytes);
        },
      };
      lib.exchangeInProcess(server, clients);
      for (const [id, client] of clients.entries()) client.learn(...rows[id][0]);
      lib.exchangeInProcess(watched, clients);
      expect([...uploads.values()].sort()).toEqual([0, 0, 10, 10]);
      steps.push(server.parameters(seed % 3));
    }
    const zero = [0, 0, 0, 0, 0];
    // The intercept's step is 0.06, with a standard error of 0.001 over these runs.
    expectClose(mean(steps), less(zero, 0.05, gradient(zero, rows.flat())), 0.004);
  });

  test("a budget that cannot work is refused on joining", () => {
    expect(() => run(linear, { budget: 9 }, [[]])).toThrow(/"budget" must hold any two models: 10/);
    expect(() => run({ ...linear, bandwidth: 10 }, { budget: 15 }, [[]])).toThrow(/bandwidth of 10/);
  });
});

describe("Fed-POE", () => {
  const run = runner("SnapshotFederatedServer", "PersonalizedEnsembleClient");
  const linear = { inputWidth: 4, hidden: [], window: 2, learningRate: 0.05 };

  test("the blend of the shared model, the private one and one snapshot follows a naive twin", () => {
    const rows = streams(3, 40);
    const zero = [0, 0, 0, 0, 0];
    let [shared, own] = [zero, zero];
    const logs = { shared: 0, own: 0, pair: 0, old: 0 };
    const expected = { ensemble: [], federated: [], local: [] };
    for (const [t, [x, y]] of rows[2].entries()) {
      const says = { shared: output(shared, x), own: output(own, x), old: 0 };
      const blend = (a, b) => dot(softmax([logs[a], logs[b]]), [says[a], says[b]]);
      says.pair = blend("shared", "own");
      expected.ensemble.push(t === 0 ? says.pair : blend("pair", "old"));
      expected.federated.push(says.shared);
      expected.local.push(says.own);
      for (const part of t === 0 ? ["shared", "own"] : Object.keys(logs)) logs[part] -= 2 * (says[part] - y) ** 2;
      const window = (stream) => stream.slice(Math.max(t - 1, 0), t + 1);
      own = less(own, 0.05, gradient(own, window(rows[2])));
      shared = less(shared, 0.05, mean(rows.map((stream) => gradient(shared, window(stream)))));
    }
    for (const [predictor, predictions] of Object.entries(expected)) {
      expectClose(
        run({ ...linear, snapshots: 1 }, { predictWith: predictor, trustRate: 2 }, rows).predictions[2],
        predictions,
        WIRE,
      );
    }
    const baseline = runner("FederatedGradientDescent", "PersonalizedEnsembleClient")(linear, {}, rows);
    expectClose(baseline.server.parameters(), shared, WIRE);
  });

  test("snapshots are the model of the rounds 1, n + 1, ..., and only missing ones are sent", () => {
    const options = { ...linear, snapshotEvery: 3, snapshots: 4 };
    const after = (rounds) => run(options, {}, [streamOf("regression", 0, 30).slice(0, rounds)]);
    expect([0, 1, 3, 4, 10, 30].map((rounds) => after(rounds).server.snapshots)).toEqual([0, 1, 1, 2, 4, 4]);
    expect(after(30).server.parameters(3)).toEqual(after(6).server.parameters(0));
    const {
      server,
      clients: [client],
    } = run({ snapshots: 1 }, {}, streams(1, 2));
    client.learn([0, 0, 0, 0], 0.5);
    expect([client.message().length, server.reply(client.message()).length]).toEqual([
      HEADER + 2400 + 2,
      HEADER + 2400,
    ]);
  });

  test("the chance of a snapshot is exact, however small, and mixed probabilities add up to 1", () => {
    expectClose(chanceOfDrawing(0.3, 8), 1 - 0.7 ** 8, 1e-15);
    expectClose(chanceOfDrawing(1e-30, 8) * 1e30, 8, 1e-12);
    const [client] = federate(lib, METHODS[2], streams(2, 30, "multiclass")).clients;
    expectClose(
      Object.values(client.predictProba([1, 0, 0, 1])).reduce((a, b) => a + b),
      1,
      1e-12,
    );
  });
});

describe.each(METHODS)("$server", (method) => {
  test("a wild row is left out, and a second row must wait for the server", () => {
    const rows = streams(2, 30, method.task);
    rows[1][20][0] = [1e12, 0, 0, 0];
    const { server, clients } = federate(lib, method, rows);
    expect([server.round, clients[1].rows, clients[1].outliers]).toEqual([31, 29, 1]);
    clients[0].learn(...rows[0][0]);
    expectRefused(clients[0], () => clients[0].learn(...rows[0][0]), /must answer first/);
  });

  test("no change to a byte of a message does more than a bounded step", () => {
    const {
      server,
      clients: [client],
    } = federate(lib, method, streams(1, 5, method.task));
    client.learn(...streamOf(method.task, 0, 1)[0]);
    if (decode(client.message()).kind === "claim") client.receive(server.reply(client.message()));
    const message = client.message();
    const [block] = decode(message).blocks;
    for (let at = 0; at < HEADER + 8; at++) {
      const twin = server.clone();
      const spoilt = message.with(at, at < HEADER ? message[at] ^ 0x41 : 0x7e);
      try {
        twin.reply(spoilt);
      } catch {
        expectRefused(server, () => server.reply(spoilt));
      }
      expect(Math.hypot(...less(twin.parameters(block), 1, server.parameters(block)))).toBeLessThan(100.001);
    }
    expectRefused(server, () => server.reply(encode({ ...decode(message), detail: 5 })), /width 5/);
  });
});
