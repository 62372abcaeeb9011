import { expect, test } from "vitest";
import { scratchRandom } from "../../src/core/random.js";
import { Network, parameterCount } from "../../src/network/network.js";
import { call, copyOut, scratch, scratchOf } from "../../src/wasm/memory.js";
import { network as kernels } from "../../src/wasm/modules.js";
import { generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

function naiveForward(sizes, parameters, x) {
  let [values, offset] = [x, 0];
  for (let l = 1; l < sizes.length; l++) {
    const [from, to, input] = [sizes[l - 1], sizes[l], [...values, 1]];
    values = Array.from({ length: to }, (_, j) =>
      input.reduce((sum, a, i) => sum + a * parameters[offset + i * to + j], 0),
    );
    if (l < sizes.length - 1) values = values.map((value) => Math.max(value, 0));
    offset += (from + 1) * to;
  }
  return values;
}

function setUp(sizes) {
  const random = generator(3);
  const network = new Network();
  network.initialize(sizes, scratchRandom(1, 0));
  const parameters = random.vector(parameterCount(sizes)).map((value) => value / 3);
  return { network, parameters, X: Array.from({ length: 5 }, () => random.vector(sizes[0])) };
}

test.each([[[3, 1]], [[4, 15, 2]], [[5, 16, 35, 3]]])("the outputs of %j equal a naive network's", (sizes) =>
  call(() => {
    const { network, parameters, X } = setUp(sizes);
    const outputs = network.forward(scratchOf(X.flat()), 5, { parameters: scratchOf(parameters) });
    expectClose(
      copyOut(outputs, 5 * sizes.at(-1)),
      X.flatMap((x) => naiveForward(sizes, parameters, x)),
      1e-12,
    );
  }),
);

const signs = [1, -1, -1, 1, -1];
test.each([
  ["softmax", 3, [0, 2, 1, 1, 0], (z, t) => Math.log(z.reduce((sum, v) => sum + Math.exp(v), 0)) - z[t]],
  ["logistic", 1, signs, ([z], t) => Math.log(1 + Math.exp(-t * z))],
  ["squared", 1, [0.5, 2, -1, 0, 3], ([z], t) => (z - t) ** 2 / 2],
  ["tanh", 1, signs, ([z], t) => (Math.tanh(z) - t) ** 2 / 2],
])("the %s loss follows its formula, and its gradient matches finite differences", (loss, outputs, y, formula) =>
  call(() => {
    const sizes = [3, 19, 6, outputs];
    const { network, parameters, X } = setUp(sizes);
    const weights = [1, 2, 0.5, 1, 3];
    const examples = { inputs: scratchOf(X.flat()), targets: scratchOf(y), weights: scratchOf(weights), rows: 5 };
    const pass = (values, dropout) => ({ parameters: scratchOf(values), dropout, random: scratchRandom(2, 0) });
    const expected = X.reduce((sum, x, i) => sum + weights[i] * formula(naiveForward(sizes, parameters, x), y[i]), 0);
    expectClose(network.loss(examples, loss, pass(parameters, 0)), expected / 5, 1e-12);
    for (const dropout of [0, 0.3]) {
      const out = scratch(network.size);
      network.gradient(out, examples, loss, pass(parameters, dropout));
      const moved = (i, step) => network.loss(examples, loss, pass(parameters.with(i, parameters[i] + step), dropout));
      expectClose(
        copyOut(out, network.size),
        parameters.map((_, i) => (moved(i, 1e-6) - moved(i, -1e-6)) / 2e-6),
        1e-7,
      );
    }
  }),
);

test("dropout zeroes its share of the units and keeps their mean", () =>
  call(() => {
    const units = scratchOf(new Array(20_001).fill(1));
    kernels.activate(units, 20_001, 0.2, scratchRandom(1, 0));
    const values = copyOut(units, 20_001);
    expect(new Set(values)).toEqual(new Set([0, 1.25]));
    expect(values.reduce((a, b) => a + b) / values.length).toBeCloseTo(1, 1.7);
  }));

test("an Adam step follows the paper's rule", () =>
  call(() => {
    const [parameters, means, squares] = [
      [1, 2],
      [0.5, 0],
      [0.2, 0],
    ].map(scratchOf);
    kernels.adamStep(parameters, scratchOf([3, -4]), means, squares, 2, 0.01);
    const expected = [1 - (0.01 * 0.75) / (Math.sqrt(0.2088) + 1e-8), 2 + (0.01 * 0.4) / (Math.sqrt(0.016) + 1e-8)];
    expectClose(copyOut(parameters, 2), expected, 1e-12);
  }));
