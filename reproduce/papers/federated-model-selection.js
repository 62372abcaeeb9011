// The thesis's networks are not public, so this is a stand-in for Table 4.1: 20 networks on USPS, each biased to one
// digit, and 20 clients who each see mostly one digit. Figures are accuracies in percent.
import { BudgetedModelSelectionClient, ModelDictionaryServer } from "freshet-ml";
import { meanOver } from "../data.js";
import { DIGITS, federate, percentRight, skewed, unzip, usps } from "../federated.js";

export const citation =
  'Ghari, "Scalable Online Decision Making", chapter 4: federated model selection and fine-tuning';

const ROOT = Math.sqrt(200);
const MODELS = DIGITS.flatMap(() => [[16], [24]]);

function accuracy({ learningRate = 0, trustRate = 10 / ROOT, budget = 500, runs = 3 }) {
  const [training, test] = usps();
  return meanOver(runs, (seed) => {
    const costs = MODELS.map(([width]) => (width === 16 ? 66 : 100));
    const server = new ModelDictionaryServer({
      clients: 20,
      inputWidth: 256,
      classes: DIGITS,
      models: MODELS,
      costs,
      learningRate,
      seed,
    });
    for (const model of MODELS.keys())
      server.pretrain(...unzip(skewed(training, model >> 1, 500, 10, 100 * seed + model)), { model });
    const streams = MODELS.map((_, id) => skewed(test, id % 10, 155, 5, 1000 * seed + id));
    return federate(
      server,
      (id) => new BudgetedModelSelectionClient({ id, seed, budget, trustRate }),
      streams,
      percentRight,
    );
  });
}

export const experiments = [
  {
    name: "USPS",
    quick: true,
    run: () => [{ name: "selection alone, one run", ours: accuracy({ runs: 1 }), reference: 84.8, tolerance: 3 }],
  },
  {
    name: "USPS",
    run() {
      const [tight, roomy] = [200, 1000].map((budget) => accuracy({ budget }));
      return [
        {
          name: "OFMS-FT, room for 5",
          ours: accuracy({ learningRate: 0.001 / ROOT, runs: 1 }),
          reference: 84.8,
          tolerance: 3,
        },
        { name: "selection alone, room for 2", ours: tight, reference: 81.2, tolerance: 3 },
        { name: "selection alone, room for 10", ours: roomy, reference: 85.9, tolerance: 3 },
        { name: "room for 10 less room for 2", ours: roomy - tight, reference: 2, bound: "least" },
        { name: "random choice", ours: accuracy({ trustRate: 0, runs: 1 }), reference: 49, tolerance: 5 },
        {
          name: "random choice, fine-tuned at 1 / sqrt(T)",
          ours: accuracy({ trustRate: 0, learningRate: 1 / ROOT, runs: 1 }),
          reference: 71,
          tolerance: 5,
        },
      ];
    },
  },
];
