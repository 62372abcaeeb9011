import { ConvexKernelMatcher, KernelizedSorting } from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { meanOver, shuffled } from "../data.js";

export const citation = 'Djuric, "Big Data Algorithms for Visualization and Supervised Learning", chapter 3: matching';

/** How many of 40 points in 10 dimensions a matcher finds again in a shuffled, noisy copy. */
function found(Matcher, noise, seed) {
  const random = generator(seed);
  const X = Array.from({ length: 40 }, () => random.vector(10));
  const copy = shuffled({ X: X.map((x) => x.map((value) => value + noise * random.normal())), y: [...X.keys()] }, seed);
  return new Matcher()
    .fit(X, copy.X)
    .matching()
    .filter((partner, row) => copy.y[partner] === row).length;
}

// The thesis's images and documents are not public in the form that it used, so the targets are a prototype's.
export const experiments = [
  [0, 40, 1.3],
  [0.1, 40, 1.8],
  [0.3, 39.5, 1.5],
].map(([noise, convex, plain]) => ({
  name: `right of 40, noise ${noise}`,
  quick: noise === 0.1,
  run: () => [
    {
      name: "CKS",
      ours: meanOver(4, (seed) => found(ConvexKernelMatcher, noise, seed)),
      reference: convex,
      tolerance: 1,
    },
    { name: "KS", ours: meanOver(20, (seed) => found(KernelizedSorting, noise, seed)), reference: plain, tolerance: 3 },
  ],
}));
