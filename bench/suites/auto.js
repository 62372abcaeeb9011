// The automatic learners on ten numeric inputs, once their windows are full, with a noisy target that keeps trees deep.
import { AutoClassifier, AutoRegressor } from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { python } from "../processes.js";
import { time } from "../timing.js";

/** A timed run is long enough to include the renewal of some trees. */
const RUN = 1024;

export default function* suite() {
  const random = generator(1);
  const X = Array.from({ length: 16 * RUN }, () => random.vector(10));
  const signal = X.map((x) => x[0] - x[1] + x[2] * x[3] + 0.5 * random.normal());
  for (const model of [new AutoClassifier(), new AutoRegressor()]) {
    const y = model.isClassifier ? signal.map((value) => Number(value > 0)) : signal;
    let next = 0;
    const work = () => {
      for (const end = next + RUN; next < end; next++) {
        model.predict(X[next % X.length]);
        model.learn(X[next % X.length], y[next % X.length]);
      }
    };
    while (next < 8 * RUN) work();
    yield {
      name: `${model.name}, predict and learn, 10 inputs`,
      ours: time(work, RUN, 2) / 1000,
      peer: python("auto", { X: X.slice(0, 200), y: y.slice(0, 200), classify: model.isClassifier }) / 1000,
      peerName: "scikit-learn, linear, one row",
      unit: "µs",
      target: 4,
    };
    yield {
      name: `${model.name}, saved size with a full window`,
      ours: model.save().length / 1e6,
      unit: "MB",
      most: 3,
    };
  }
}
