// The paper's step of 1/152 learns next to nothing, and we have only the training files. So the step is 1, and the
// targets are the reference's.
import { DualSpaceSgdClassifier, DualSpaceSvrgClassifier } from "freshet-ml";
import { meanOver, prequential, readLibsvm, scored, shuffled, split } from "../data.js";

export const citation = 'Le, Nguyen and Phung, "Improving Kernel Online Learning with a Snapshot Memory"';

const VARIANTS = ["hinge", "logistic"].flatMap((loss) =>
  ["budget", "coverage", "alwaysMove"].map((placement) => ({ loss, placement })),
);
const codRna = () => readLibsvm("binary/cod-rna-train-standardized.libsvm.gz", 8);
const mistakes = (data, make) =>
  meanOver(3, (seed) => 100 - 100 * prequential(make(seed), shuffled(data, seed)).accuracy);

/** Table 1: the six variants, and then DualSGD, whose penalty is `penalty` over the rows. */
function online(data, { gamma, radius, penalty, tolerance }, published, reference) {
  const rows = data.y.length;
  const makers = [
    ...VARIANTS.map((variant) => [
      `${variant.loss}, ${variant.placement}`,
      (seed) => new DualSpaceSvrgClassifier({ ...variant, gamma, radius, regularization: 2 ** -4 / rows, seed }),
    ]),
    ["DualSGD", (seed) => new DualSpaceSgdClassifier({ gamma, regularization: penalty / rows, seed })],
  ];
  return makers.map(([name, make], i) => ({
    name: `${name} mistakes %`,
    ours: mistakes(data, make),
    published: published[i],
    reference: reference[i],
    tolerance,
    bound: "most",
  }));
}

export const experiments = [
  {
    name: "cod-rna, a fifth held out",
    quick: true,
    run() {
      const data = codRna();
      const ours = meanOver(3, (seed) => {
        const { train, test } = split(data, 0.8, seed);
        const model = new DualSpaceSvrgClassifier({ placement: "alwaysMove", gamma: 2 ** -4, seed });
        return 100 - 100 * scored(model.fit(train.X, train.y), test).accuracy;
      });
      return [
        { name: "hinge, alwaysMove error %", ours, published: 5.98, reference: 5.55, tolerance: 1.25, bound: "most" },
      ];
    },
  },
  {
    name: "cod-rna",
    run: () =>
      online(
        codRna(),
        { gamma: 2 ** -4, radius: 2, penalty: 16, tolerance: 1 },
        [7.72, 4.95, 7.64, 5.02, 5.06, 5.01, 4.92],
        [6.4, 6.37, 6.43, 6.44, 6.43, 6.48, 6.71],
      ),
  },
  {
    name: "w8a",
    run: () =>
      online(
        readLibsvm("binary/w8a.libsvm.gz", 300, { dense: false }),
        { gamma: 2 ** -6, radius: 6, penalty: 4, tolerance: 0.14 },
        [2.99, 2.5, 2.43, 2.99, 2.99, 2.99, 2.99],
        [2.62, 2.59, 2.64, 2.81, 2.82, 2.82, 2.8],
      ),
  },
];
