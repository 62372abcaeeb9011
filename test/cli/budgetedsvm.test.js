import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BudgetedKernelSvm, LandmarkKernelSvm, MultiHyperplaneClassifier, PegasosClassifier } from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { freshet, temporaryFolder } from "../support/tools.js";

const cwd = temporaryFolder();
const run = (line) => freshet(["budgetedsvm", ...line.split(" ")], { cwd });
const put = (name, text) => writeFileSync(join(cwd, name), text);
const get = (name) => readFileSync(join(cwd, name), "utf8");

const { X, y: signs } = problem("binary", 120, { noise: 0.3 });
const y = signs.map((sign) => (sign === signs[0] ? 7 : 2));
put("data", X.map((x, i) => `${y[i]} ${x.map((value, j) => `${j + 1}:${value}`).join(" ")}\n`).join(""));

const common = { classes: [7, 2], regularization: 0.01 };
const linear = { ...common, shuffle: false };

test.each([
  [
    "-A 0 -e 2 -b 0.5 -z 50",
    new PegasosClassifier({ ...linear, epochs: 2, bias: 0.5 }),
    /DIMENSION: 5\n.*\nLABELS: 7 2\nNUMBER_OF_WEIGHTS: 1 1\nBIAS_TERM: 0.500000\nKERNEL_WIDTH: 0.0\nMODEL:\n7 /,
  ],
  ["-A 1 -e 1 -B 3", new MultiHyperplaneClassifier({ ...linear, epochs: 2, budget: 3 }), /^ALGORITHM: 1\n/],
  [
    "-A 3 -B 9 -K 2 -d 3 -i -1 -m 2",
    new LandmarkKernelSvm({
      classes: [7, 2],
      C: 100,
      budget: 9,
      kernel: "polynomial",
      gamma: 1,
      degree: 3,
      offset: -1,
      landmarks: "kMedoids",
    }),
    /MODEL:\n(\S+ ){10}1:/,
  ],
  [
    "-A 4 -e 1 -B 9",
    new BudgetedKernelSvm({ ...common, budget: 9, gamma: 1 / 8 }),
    /KERNEL_GAMMA_PARAM: 0.250000\n.*\n.*\nMODEL:\n-1:\S+ -2:\S+ 1:/,
  ],
])("%s writes the toolbox's file, which predicts as the library does", (flags, twin, layout) => {
  expect(run(`train ${flags} -L 0.01 -r 0 data`)).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(get("data.model")).toMatch(layout);
  const predictions = twin.fit(X, y).predictMany(X);
  const rate = (100 * predictions.filter((label, i) => label !== y[i]).length) / 120;
  expect(run("predict -o 1 -v 1 -z 70 data data.model out").stdout).toBe(
    `*** Testing error rate: ${rate.toFixed(2)} percent\n`,
  );
  const lines = get("out")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t").map(Number));
  expectClose(
    lines,
    X.map((x, i) => [predictions[i], Math.abs(twin.score(x))]),
    1e-5,
  );
});

const header = (algorithm, weights, rest) =>
  `ALGORITHM: ${algorithm}\r\nDIMENSION: 3\r\nNUMBER_OF_CLASSES: 2\r\nLABELS: 5 -1\r\nNUMBER_OF_WEIGHTS: ${weights}\r\n${rest}\r\nMODEL:\r\n`;
const kernel =
  "BIAS_TERM: 0.000000\nKERNEL_FUNCTION: 0\nKERNEL_GAMMA_PARAM: 2.000000\nKERNEL_DEGREE_PARAM: 2.000000\nKERNEL_COEF_PARAM: 1.000000";

test.each([
  // Index 3 is the constant feature, so the second row's own index 3 must not count.
  [
    "AMM",
    `${header(2, "2 1", "BIAS_TERM: 2.000000\r\nKERNEL_WIDTH: 0.0")}5 0.5 1:4\r\n5 1 2:-1\r\n-1 0.25 2:8 3:1\r\n`,
    "5\t1.500000\n-1\t2.500000\n",
  ],
  ["BSGD", `${header(4, 2, kernel)}-1:2 1:1\n-2:1 \n`, "5\t1.632121\n-1\t0.035761\n"],
  ["LLSVM", `${header(3, 2, kernel)}1 2 1 1:1\n-3 0 -1\n`, "-1\t0.103638\n-1\t0.356219\n"],
])("it reads a %s model that was worked by hand", (_, model, expected) => {
  put("given", model);
  put("two", "5 1:1\n-1 2:1 3:1\n");
  expect(run("predict -o 1 two given out").stderr).toBe("");
  expect(get("out")).toBe(expected);
});

test.each([
  ["train -A 5 data", 2, /-A must be/],
  ["train -A 3 -K 5 data", 2, /user's kernel/],
  ["train -D 3 data", 1, /index 4, beyond -D 3/],
  ["train bad", 1, /bad: Line 2/],
  ["predict data cut out", 1, /cut: .* 1 lines of weights rather than 2/],
])("%s is refused with its cause", (line, status, message) => {
  put("bad", "1 1:1\n-1 2:x\n");
  put("cut", `${header(4, 2, kernel)}-1:2 1:1\n`);
  expect(run(line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
