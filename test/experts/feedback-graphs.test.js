import { expect, test } from "vitest";
import { dominatingSet } from "../../src/experts/choices.js";
import {
  EstimatedProbabilityGraphExp3 as Estimated,
  Exp3,
  FeedbackGraphExp3,
  Hedge,
  KnownProbabilityGraphExp3 as Known,
  load,
  GeometricResamplingGraphExp3 as Resampling,
} from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const nine = [...new Array(9).keys()];
const partial = nine.map((i) => [8, 0, 1, 4, 6].map((step) => (i + step) % 9));
const loops = nine.map((i) => [i]);
const complete = nine.map(() => nine);
const logWeights = (learner) => [...learner.state.logWeights.toArray()];

/** Plays rounds in which every edge fires, and returns the choices. */
function play(learner, graph, rounds = 300) {
  const random = generator(5);
  return Array.from({ length: rounds }, () => {
    const losses = nine.map((i) => (random() + i / 8) / 2);
    const chosen = learner.choose();
    learner.observe(graph[chosen].map((expert) => [expert, losses[expert]]));
    return chosen;
  });
}

/** The factor by which one more round multiplies a loss of 1 for the chosen expert, and that round's probabilities. */
function nextMultiplier(learner, step) {
  const [chosen, probabilities, before] = [learner.choose(), learner.probabilities(), logWeights(learner)];
  learner.observe([[chosen, 1]]);
  return { chosen, probabilities, multiplier: (before[chosen] - logWeights(learner)[chosen]) / step };
}

test("the greedy dominating set of the thesis's graph is its first three experts", () => {
  expect(dominatingSet(partial).sort()).toEqual([0, 1, 2]);
});

test("Hedge's weights are exponential in the clipped losses", () => {
  const hedge = new Hedge({ experts: 3, learningRate: 2, horizon: 16 });
  hedge.observe([
    [0, 7],
    [1, 0.5],
    [2, -3],
  ]);
  const weights = [Math.exp(-0.5), Math.exp(-0.25), 1];
  expectClose(
    hedge.weights(),
    weights.map((weight) => weight / (weights[0] + weights[1] + 1)),
  );
});

test("Exp3-IP's estimates are unbiased over every choice and every outcome of the edges", () => {
  const graph = [[0, 1], [1, 2, 0], [2]];
  const probabilities = [[0.9, 0.3], [0.5, 0.2, 0.7], [0.4]];
  const make = (seed) => new Known({ graph, probabilities, learningRate: 0.3, horizon: 1, seed });
  const mean = [0, 0, 0];
  for (const [chosen, out] of graph.entries()) {
    let seed = 0;
    while (make(seed).choose() !== chosen) seed++;
    for (let fired = 0; fired < 1 << out.length; fired++) {
      const learner = make(seed);
      const chance = probabilities[chosen].reduce(
        (p, edge, k) => p * ((fired >> k) & 1 ? edge : 1 - edge),
        learner.probabilities()[chosen],
      );
      learner.observe(out.filter((_, k) => (fired >> k) & 1).map((expert) => [expert, 1]));
      for (const [expert, value] of logWeights(learner).entries()) mean[expert] -= (chance * value) / 0.3;
    }
  }
  expectClose(mean, [1, 1, 1]);
});

test("Exp3-IP with certain edges is Hedge, Exp3-DOM or Exp3, by its graph", () => {
  const [known, hedge] = [new Known({ experts: 9 }), new Hedge({ experts: 9 })];
  for (const learner of [known, hedge]) play(learner, complete);
  expectClose(known.weights(), hedge.weights());
  expect(play(new Known({ graph: partial }), partial)).toEqual(
    play(new FeedbackGraphExp3({ graph: partial, explore: "dominating" }), partial),
  );
  const shared = { horizon: 100, exploration: 0.1 };
  expect(play(new Known({ graph: loops, ...shared }), loops)).toEqual(
    play(new Exp3({ experts: 9, learningRate: 4.5, ...shared }), loops),
  );
});

test("Exp3-IP explores by what each explorer reveals, and a new graph survives saving", () => {
  const learner = new Known({ experts: 3, exploration: 1 });
  expectClose(learner.probabilities(), [1, 0, 0]);
  learner.setGraph([[0, 1], [1], [2]], [[0.5, 0.25], [1], [0.25]]);
  expectClose(load(learner.save()).probabilities(), [0.75, 0, 0.25]);
  for (const bad of [[[[0], [0], [2]]], [[[0], [1]]], [undefined], [[[0], [1], [2]], 0], [[[0], [1], [2]], [[1]]]]) {
    expectRefused(learner, () => learner.setGraph(...bad));
  }
  expectClose(
    new FeedbackGraphExp3({ experts: 3, explore: "dominating", explorers: [2], exploration: 1 }).probabilities(),
    [0, 0, 1],
  );
});

test.each([Estimated, Resampling])("$name first plays every expert in turn, and learns nothing from that", (Type) => {
  const learner = new Type({ graph: partial, samples: 4 });
  expect(play(learner, partial, 36)).toEqual([nine, nine, nine, nine].flat());
  expectClose(
    learner.weights(),
    nine.map(() => 1 / 9),
  );
  play(learner, partial, 3000);
  expect(learner.weights()[0]).toBeGreaterThan(0.7);
});

test("with certain edges, Exp3-UP divides by q (1 + xi / sqrt M), and Exp3-GR counts 1 on a complete graph", () => {
  const estimated = new Estimated({ graph: partial, horizon: 25, optimism: 2 });
  play(estimated, partial);
  const { chosen, probabilities, multiplier } = nextMultiplier(estimated, 0.1);
  const q = nine.reduce((sum, from) => sum + (partial[from].includes(chosen) ? probabilities[from] : 0), 0);
  expectClose(multiplier, 1 / (q * (1 + 2 / 5)));
  const resampling = new Resampling({ experts: 9, horizon: 25 });
  play(resampling, complete);
  expectClose(nextMultiplier(resampling, 0.1).multiplier, 1);
});

test("Exp3-GR's count has the mean (1 - (1 - q)^M) / q", () => {
  const random = generator(2);
  const counts = Array.from({ length: 3000 }, (_, seed) => {
    const learner = new Resampling({ graph: [[0], [1]], samples: 5, learningRate: 1, horizon: 1, seed });
    for (let round = 0; round < 10; round++) learner.observe(random() < 0.28 ? [[round % 2, 1]] : []);
    return nextMultiplier(learner, 1).multiplier;
  });
  expect([...new Set(counts)].sort()).toEqual([1, 2, 3, 4, 5]);
  expectClose(counts.reduce((sum, count) => sum + count) / 3000, 3.783, 0.025);
});

test("the doubling schedules are the thesis's", () => {
  // After 1,500 rounds, b = 10.
  const [estimated, resampling, known] = [Estimated, Resampling, Known].map(
    (Type) => new Type({ experts: 9, doubling: true }),
  );
  for (const learner of [estimated, resampling, known]) play(learner, complete, 1500);
  const ln9 = Math.log(9);
  expectClose(
    [estimated.step, estimated.samples, estimated.optimism],
    [
      Math.sqrt(ln9 / 2048),
      Math.ceil(2 ** (22 / 3) / 3 + Math.log(36)),
      (2 * 9 ** 0.25 + Math.sqrt(13)) * Math.sqrt(Math.log(9 * 2 ** 13)),
    ],
  );
  expectClose(
    [resampling.step, resampling.samples],
    [Math.sqrt((9 * ln9) / 2048), Math.ceil((11 * Math.sqrt(512) * Math.LN2) / (0.25 * Math.sqrt(9 * ln9)))],
  );
  // Each round adds 1.5 to the total, which 2^12 covers.
  expectClose(known.step, Math.sqrt(ln9 / 2 ** 13));
});

test("a graph must hold its self-loops, and its probabilities must fit it", () => {
  expect(() => new FeedbackGraphExp3({ graph: [[1], [1]] })).toThrow(/list 0 lacks it/);
  expect(() => new FeedbackGraphExp3({ graph: [[0, 2], [1]] })).toThrow(/above 1/);
  expect(() => new Known({ graph: [[0], [1]], probabilities: [[1], []] })).toThrow(/each edge/);
});
