// Table 3.1, in thousandths of squared error. The published POF-MKL needs a trust rate of 1, not the stated 1 / sqrt(T).
import { FederatedMultiKernelServer, PersonalizedMultiKernelClient } from "freshet-ml";
import { meanOver } from "../data.js";
import { air, federate, naval, thousandthsOfSquaredError } from "../federated.js";

export const citation =
  'Ghari, "Scalable Online Decision Making", chapter 3: personalized federated multi-kernel learning';

const RATE = 1 / Math.sqrt(500);
const ALL = { budget: 51, components: 18 };
/** The server's options, and the clients' trust rate. */
const METHODS = {
  OFSKL: [{ gaussianGammas: [0.05], components: 200 }, 0],
  "OFMKL-Avg": [ALL, 0],
  "vM-KOFL": [{ ...ALL, sharedTrust: true }, RATE],
  "POF-MKL (51, 9), stated rate": [ALL, RATE],
  "POF-MKL (51, 9)": [ALL, 1],
  "POF-MKL (25, 20)": [{ budget: 25, components: 40 }, 1],
  "POF-MKL (1, 100)": [{ budget: 1, components: 200 }, 1],
};

function figure(deal, draws, name, published, share, more = {}) {
  const [options, trustRate] = METHODS[name];
  const ours = meanOver(draws, (seed) => {
    const streams = deal(seed);
    const server = new FederatedMultiKernelServer({ ...options, clients: streams.length, learningRate: RATE, seed });
    return federate(
      server,
      (id) => new PersonalizedMultiKernelClient({ id, seed, trustRate }),
      streams,
      thousandthsOfSquaredError,
    );
  });
  return { name, ours, published, tolerance: share * (more.reference ?? published), ...more };
}

const beijing = (seed) => air(240, 500, seed);

export const experiments = [
  { name: "Naval", quick: true, run: () => [figure(naval, 3, "OFSKL", 77.77, 0.05)] },
  {
    name: "Naval",
    run: () => [
      figure(naval, 5, "OFMKL-Avg", 33.25, 0.05),
      figure(naval, 5, "vM-KOFL", 26.42, 0.05),
      figure(naval, 5, "POF-MKL (51, 9), stated rate", 16.65, 0.05, { reference: 26.39 }),
      figure(naval, 5, "POF-MKL (51, 9)", 16.65, 0.08),
      figure(naval, 5, "POF-MKL (25, 20)", 16.82, 0.08),
      figure(naval, 3, "POF-MKL (1, 100)", 16.16, 0.05, { bound: "most" }),
    ],
  },
  {
    name: "Air, 240 clients",
    run: () => [
      figure(beijing, 1, "OFSKL", 13.65, 0.05),
      figure(beijing, 1, "vM-KOFL", 10.58, 0.05),
      figure(beijing, 1, "POF-MKL (51, 9)", 9.38, 0.08),
    ],
  },
];
