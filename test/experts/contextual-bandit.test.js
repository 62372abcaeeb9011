import { expect, test } from "vitest";
import { ContextualBandit, Exp3, RecordEncoder } from "../../src/index.js";
import { identity, ridge, solve } from "../support/algebra.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const { X } = problem("regression", 1500, { width: 3 });

/** The mean regret over the last 500 contexts, when arm i loses the context's column i, plus noise. */
function regret(learner) {
  const random = generator(3);
  let total = 0;
  for (const [round, x] of X.entries()) {
    const arm = learner.choose(x);
    learner.observe([[arm, x[arm] + random.normal() / 4]], x);
    if (round >= 1000) total += (x[arm] - Math.min(...x)) / 500;
  }
  return total;
}

test("LinUCB chooses as ridge regression's lower confidence bounds do", () => {
  const bandit = new ContextualBandit({ arms: 3, exploration: 0.7, regularization: 2 });
  const played = [0, 1, 2].map((arm) => [[...X[arm], 1]]);
  for (const arm of [0, 1, 2]) bandit.observe([[arm, X[arm][arm]]], X[arm]);
  for (const x of X.slice(3, 80)) {
    const z = [...x, 1];
    const means = played.map((rows, arm) =>
      dot(
        z,
        ridge(
          rows,
          rows.map((row) => row[arm]),
          2,
        ),
      ),
    );
    const bounds = played.map((rows, arm) => {
      const A = identity(4, 2).map((line, i) =>
        line.map((value, j) => rows.reduce((sum, row) => sum + row[i] * row[j], value)),
      );
      return means[arm] - 0.7 * Math.sqrt(dot(z, solve(A, z)));
    });
    const arm = bandit.choose(x);
    expectClose(bandit.expectedLosses(x), means);
    expect(arm).toBe(bounds.indexOf(Math.min(...bounds)));
    bandit.observe([[arm, x[arm]]], x);
    played[arm].push(z);
  }
});

test("Thompson sampling chooses an arm as often as it is believed best, with no loss in between", () => {
  const bandit = new ContextualBandit({ policy: "thompson" });
  bandit.observe([[0, 2]], [0]);
  // Arm 0 is N(1, 1/2) and arm 1 is N(0, 1), so arm 0 is lower with probability Phi(-1 / sqrt(1.5)) = 0.207.
  const choices = Array.from({ length: 4000 }, (_, i) => bandit.choose([1e-9 * i]));
  expectClose(choices.filter((arm) => arm === 0).length / 4000, 0.207, 0.02);
});

test.each([{}, { policy: "thompson" }, { covariance: "diagonal" }])(
  "with %o it uses the context, as Exp3 cannot",
  (options) => {
    expect(regret(new ContextualBandit({ arms: 3, ...options }))).toBeLessThan(regret(new Exp3({ experts: 3 })) / 15);
  },
);

test("one enormous loss or context does not ruin it", () => {
  const bandit = new ContextualBandit({ arms: 3 });
  bandit.observe([[0, 1e300]], X[0]);
  bandit.observe([[1, 1]], [1e300, 0, 0]);
  expect(bandit.outliers).toBe(2);
  expect(regret(bandit)).toBeLessThan(0.02);
});

test("it takes the rows of a RecordEncoder", () => {
  const [encoder, bandit] = [new RecordEncoder(), new ContextualBandit()];
  for (let round = 0; round < 100; round++) {
    const visitor = { device: round % 2 ? "phone" : "desk" };
    encoder.learn(visitor);
    const context = encoder.transform(visitor);
    const arm = bandit.choose(context);
    bandit.observe([[arm, Number(arm !== round % 2)]], context);
  }
  expect(["desk", "phone"].map((device) => bandit.choose(encoder.transform({ device })))).toEqual([0, 1]);
});
