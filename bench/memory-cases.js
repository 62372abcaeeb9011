// One case of the memory benchmark, in a process of its own. It prints a number.
import {
  LogisticRegression,
  memoryBytes,
  PassiveAggressiveClassifier,
  pipeline,
  RecordEncoder,
  StandardScaler,
} from "freshet-ml";
import { time } from "./timing.js";

function timeInTurn(count) {
  const row = new Float64Array(128).fill(0.1);
  const models = Array.from({ length: count }, () => new PassiveAggressiveClassifier());
  const round = () => {
    for (const model of models) model.learn(row, true);
  };
  for (let i = 0; i < 3; i++) round();
  return time(round, count);
}

const cases = {
  throwAway() {
    const row = new Float64Array(1024).fill(0.1);
    for (let i = 0; i < 300_000; i++) new PassiveAggressiveClassifier().learn(row, true);
    return memoryBytes();
  },
  ordinary() {
    const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
    for (let i = 0; i < 500_000; i++)
      model.learn({ amount: i % 100, user: `user ${i}`, shop: `shop ${i % 500}` }, i % 3 === 0);
    return memoryBytes();
  },
  inTurn: () => timeInTurn(Number(process.argv[3])),
};

console.log(cases[process.argv[2]]());
