// Table 5.1, in thousandths of squared error, and a stand-in on USPS for the image tables, in percent right.
import {
  exchangeOverHttp,
  FederatedGradientDescent,
  PersonalizedEnsembleClient,
  SnapshotFederatedServer,
} from "freshet-ml";
import { COMMAND } from "../../bench/processes.js";
import { lifetime, modelOf, start } from "../../test/support/servers.js";
import { meanOver } from "../data.js";
import {
  air,
  DIGITS,
  federate,
  naval,
  percentRight,
  skewed,
  thousandthsOfSquaredError,
  unzip,
  usps,
} from "../federated.js";

export const citation =
  'Ghari, "Scalable Online Decision Making", chapter 5: personalized federated learning with a mixture of models';

/** `targets` has the published and the reference figure of each method. */
function regression(streams, targets) {
  const learningRate = 1 / Math.sqrt(streams[0].length);
  const methods = {
    "Fed-OMD": { predictWith: "federated" },
    Local: { predictWith: "local" },
    Ditto: { predictWith: "local", proximity: 1 },
    "Fed-POE, stated rate": { trustRate: learningRate },
    "Fed-POE": {},
  };
  return Object.entries(targets).map(([name, [published, reference]]) => {
    const server = new FederatedGradientDescent({ clients: streams.length, learningRate, seed: 1 });
    const ours = federate(
      server,
      (id) => new PersonalizedEnsembleClient({ id, ...methods[name] }),
      streams,
      thousandthsOfSquaredError,
    );
    return { name, ours, published, reference, tolerance: 0.08 * (reference ?? published) };
  });
}

function images(rate, window, options) {
  const [training, test] = usps();
  const root = Math.sqrt(500);
  return meanOver(window > 1 ? 1 : 2, (seed) => {
    const shape = { inputWidth: 256, hidden: [24], classes: DIGITS };
    const server = new SnapshotFederatedServer({ ...shape, clients: 20, learningRate: rate / root, window, seed });
    server.pretrain(...unzip(skewed(training, 0, 500, 50, seed)));
    const streams = Array.from({ length: 20 }, (_, id) => skewed(test, id % 10, 275, 25, 1000 * seed + id));
    return federate(
      server,
      (id) => new PersonalizedEnsembleClient({ id, seed, trustRate: 1 / root, ...options }),
      streams,
      percentRight,
    );
  });
}

/** The first rounds of Air against a real `freshet federate`, beside the same in one process. */
async function overHttp(rounds) {
  const streams = air(400, 250, 1).map((rows) => rows.slice(0, rounds));
  const twin = new SnapshotFederatedServer({ clients: 400 });
  federate(twin, (id) => new PersonalizedEnsembleClient({ id }), streams, thousandthsOfSquaredError);
  const programs = lifetime();
  const flags = ["--model", twin.name, "--clients", "400", "--port", "0", "--timeout", "60"];
  try {
    const { url } = await start(programs, process.execPath, [COMMAND, "federate", ...flags]);
    const takePart = async (rows, id) => {
      const client = new PersonalizedEnsembleClient({ id });
      await exchangeOverHttp(client, url);
      for (const [x, y] of rows) {
        client.learn(x, y);
        await exchangeOverHttp(client, url);
      }
    };
    await Promise.all(streams.map(takePart));
    const [served, local] = [await modelOf(url), twin.save()];
    const ours = local.filter((byte, i) => byte !== served[i]).length;
    return [{ name: `bytes of the server that differ after ${rounds} rounds`, ours, reference: 0 }];
  } finally {
    await programs.close();
  }
}

const opposed = () => naval(1).map((rows, id) => (id < 12 ? rows.map(([x, y]) => [x, 1 - y]) : rows));
const near = (name, ours, reference) => ({ name, ours, reference, tolerance: 2 });

export const experiments = [
  {
    name: "Naval, 12 of 23 clients opposed",
    quick: true,
    run: () => regression(opposed(), { "Fed-OMD": [undefined, 107.39], "Fed-POE": [undefined, 25.76] }),
  },
  {
    name: "Air, 400 clients",
    run: () =>
      regression(air(400, 250, 1), {
        "Fed-OMD": [11.48],
        Local: [9.12, 9.81],
        Ditto: [10.65],
        "Fed-POE, stated rate": [9.06, 10.01],
        "Fed-POE": [9.06, 9.78],
      }),
  },
  { name: "Air, 400 clients over HTTP", run: () => overHttp(25) },
  {
    name: "USPS, window 10",
    run: () => [
      near("Fed-OMD", images(1, 10, { predictWith: "federated" }), 88.8),
      near("Local", images(1, 10, { predictWith: "local" }), 87.2),
      near("Fed-POE", images(1, 10, { members: 0 }), 90),
    ],
  },
  {
    name: "USPS, large steps",
    run() {
      const [without, withEight] = [0, 8].map((members) => images(5, 1, { members }));
      return [
        near("Fed-POE without snapshots", without, 90.4),
        near("Fed-POE with 8", withEight, 92),
        { name: "gain from snapshots", ours: withEight - without, reference: 0, bound: "least" },
      ];
    },
  },
];
