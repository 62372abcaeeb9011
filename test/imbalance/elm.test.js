import { describe, expect, test } from "vitest";
import { Row, stage } from "../../src/core/row.js";
import { ElmOutput } from "../../src/imbalance/elm-output.js";
import { SigmoidLayer } from "../../src/imbalance/sigmoid-layer.js";
import { WeightedOnlineSequentialElmClassifier as Elm, sparse } from "../../src/index.js";
import { call, copyOut, heap, scratch, scratchBytes, scratchOf } from "../../src/wasm/memory.js";
import { imbalance } from "../../src/wasm/modules.js";
import { ridge } from "../support/algebra.js";
import { dot, generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const SIZE = 9;
const random = generator(2);
const X = Array.from({ length: 240 }, () => random.vector(3));
const y = X.map((x) => (x[0] * x[1] + 0.5 * random.normal() > 0.9 ? 1 : -1));
const layer = new SigmoidLayer(SIZE, 0);
const hidden = (x) => call(() => [...copyOut(layer.apply(stage(x, new Row()), 3), SIZE)]);
const H = X.map(hidden);
const count = (label, end, start = 0) => y.slice(start, end).filter((each) => each === label).length;
const ratio = (label, end, start) => Math.max(count(1, end, start), count(-1, end, start)) / count(label, end, start);
const fitted = (options, labels = y) => new Elm({ components: SIZE, regularization: 0.01, ...options }).fit(X, labels);

function expectRidge(model, weights, penalty = 0.01) {
  const beta = ridge(H, y, penalty, weights);
  expectClose(
    X.map((x) => model.score(x)),
    H.map((h) => dot(h, beta)),
    1e-8,
  );
}

test("the sigmoid kernel is within 2e-7, and finite at any size", () =>
  call(() => {
    const exponents = [...random.vector(97).map((z) => Math.fround(8 * z)), Infinity, -Infinity, 0];
    const [from, out] = [scratchBytes(400), scratch(100)];
    heap.f32.set(exponents, from >> 2);
    imbalance.sigmoids(out, from, 100);
    expectClose(
      copyOut(out, 100),
      exponents.map((t) => 1 / (1 + 2 ** t)),
      2e-7,
    );
  }));

test("the hidden layer is a sigmoid of an affine map, with biases in [0, 1] and weights in [-1, 1]", () => {
  const logits = (x) => hidden(x).map((h) => Math.log(h / (1 - h)));
  const biases = logits([0, 0, 0]);
  const weights = logits(sparse([1], [1])).map((z, j) => z - biases[j]);
  expect(biases.every((b) => b > 0 && b < 1) && weights.every((a) => Math.abs(a) < 1)).toBe(true);
  expect(Math.min(...weights) * Math.max(...weights)).toBeLessThan(0);
  expectClose(
    logits([0, -2, 0]),
    biases.map((b, j) => b - 2 * weights[j]),
    1e-5,
  );
});

test("the output weights follow a hand example", () =>
  call(() => {
    const output = new ElmOutput(1e-8);
    output.resize(2);
    const learn = (h, target, weight) => output.learn(scratchOf(h), target, weight, output.work());
    const beta = () =>
      [
        [1, 0],
        [0, 1],
      ].map((h) => output.score(scratchOf(h)));
    learn([1, 0], 1, 2);
    learn([0, 1], -1, 1);
    learn([1, 1], -1, 1);
    expectClose(beta(), [4 / 5, -7 / 5], 1e-6);
    learn([1, 2], 1, 1);
    expectClose(beta(), [4 / 5, -2 / 5], 1e-6);
  }));

describe("it equals weighted ridge regression on the hidden layer", () => {
  test.each([1, 40])("with each row at the class ratio after its chunk of %d", (chunkSize) => {
    const weights = y.map((label, i) => ratio(label, chunkSize * (Math.floor(i / chunkSize) + 1)));
    expectRidge(fitted({ chunkSize }), weights);
  });

  test("unweighted, for any chunks", () => expectRidge(fitted({ weighting: "none", chunkSize: 7 })));

  test("as the batch method, when the first chunk holds every row", () =>
    expectRidge(
      fitted({ warmup: 1000 }),
      y.map((label) => ratio(label, 240)),
    ));

  test("for the total error rate, with each arrival lowering all older weights", () => {
    let weights = y.slice(0, 50).map((label) => 1 / count(label, 50));
    let penalty = 0.01;
    for (let i = 50; i < 240; i++) {
      const m = count(y[i], i + 1);
      weights = [...weights.map((weight) => weight * (1 - 1 / (2 * m))), 1 / m];
      penalty *= 1 - 1 / (2 * m);
    }
    expectRidge(fitted({ weighting: "totalErrorRate", warmup: 50 }), weights, penalty);
  });

  test("tuned, with the factors that a naive search of the validation G-mean picks", () => {
    const weights = y.map(() => 0);
    const factors = [];
    for (let start = 80; start < 240; start += 40) {
      const trial = (factor) => {
        for (let i = start; i < start + 40; i++) weights[i] = ratio(y[i], start + 40, 80) * (y[i] > 0 ? factor : 1);
        const beta = ridge(H, y, 0.01, weights);
        const right = (label) => H.filter((h, i) => i < 80 && y[i] === label && label * dot(h, beta) > 0).length;
        return [right(1) / count(1, 80), right(-1) / count(-1, 80)];
      };
      const [rare, common] = trial(1);
      const others = Math.abs(rare - common) > 0.01 ? [1.2, 1.5, 1.8, 2].map((f) => (rare > common ? 1 / f : f)) : [];
      const quality = (factor) => trial(factor).reduce((a, b) => a * b);
      factors.push(others.reduce((best, factor) => (quality(factor) > quality(best) ? factor : best), 1));
      trial(factors.at(-1));
    }
    expect(factors.some((factor) => factor !== 1)).toBe(true);
    expectRidge(fitted({ validationSize: 80, chunkSize: 40 }), weights);
  });
});

test("the rare class is found by counting, whatever it is called", () => {
  const [usual, swapped] = [
    fitted({}),
    fitted(
      {},
      y.map((label) => -label),
    ),
  ];
  expectClose(
    X.map((x) => swapped.score(x)),
    X.map((x) => -usual.score(x)),
    1e-8,
  );
});

test("a weight of 2 equals the row twice", () => {
  const [weighted, repeated] = [0, 1].map(() => fitted({ weighting: "none" }));
  weighted.learn(X[0], 1, 2);
  repeated.learnMany([X[0], X[0]], [1, 1]);
  expectClose(weighted.score(X[1]), repeated.score(X[1]));
});
