// Will this flight arrive more than 15 minutes late? Learns from 20,000 flights of 2001 in the order of their departure.
// The data is from the U.S. Bureau of Transportation Statistics, through vega-datasets.
import { readFileSync } from "node:fs";
import { evaluate, LogisticRegression, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";

const flights = JSON.parse(
  readFileSync(new URL("../node_modules/vega-datasets/data/flights-20k.json", import.meta.url), "utf8"),
);

function* examples() {
  // How late the recent flights were, in the whole country and from each airport.
  let lately = 0;
  const latelyFrom = new Map();
  for (const { date, delay, distance, origin, destination } of flights) {
    const late = delay > 15;
    const here = latelyFrom.get(origin) ?? lately;
    yield [{ origin, destination, distance, hour: Number(date.slice(11, 13)), lately, here }, late];
    lately += (late - lately) / 50;
    latelyFrom.set(origin, here + (late - here) / 10);
  }
}

const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression({ learningRate: 0.05 }));
const { rows, metrics, baselines } = await evaluate(model, examples(), {
  every: 4000,
  onProgress: (report) =>
    console.log(`${String(report.rows).padStart(6)} flights   AUC ${report.metrics.auc.toFixed(3)}`),
});

console.log(`\nEach of ${rows} flights was predicted before it was learnt.`);
console.log(`AUC ${metrics.auc.toFixed(3)}; guessing gives 0.5.`);
console.log(`Accuracy ${metrics.accuracy.toFixed(3)}; always saying "on time" gives ${baselines.majority.toFixed(3)}.`);
for (const [hour, lately] of [
  [7, 0.1],
  [19, 0.4],
]) {
  const chance = model.predictProba({
    origin: "ORD",
    destination: "LGA",
    distance: 733,
    hour,
    lately,
    here: lately,
  }).true;
  console.log(
    `Chicago to New York at ${hour}:00, with ${100 * lately}% of recent flights late: ${(100 * chance).toFixed(0)}% late.`,
  );
}
