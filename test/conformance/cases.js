// Every configuration that the conformance, runtime and stored-model tests cover: at least one a catalogue entry.

import * as arrange from "./drivers/arrange.js";
import * as auto from "./drivers/auto.js";
import * as bayesian from "./drivers/bayesian.js";
import * as core from "./drivers/core.js";
import * as drift from "./drivers/drift.js";
import * as experts from "./drivers/experts.js";
import * as features from "./drivers/features.js";
import * as federated from "./drivers/federated.js";
import * as imbalance from "./drivers/imbalance.js";
import * as kernel from "./drivers/kernel.js";
import * as portfolio from "./drivers/portfolio.js";
import * as ranking from "./drivers/ranking.js";
import * as text from "./drivers/text.js";

const families = [
  core,
  features,
  bayesian,
  kernel,
  ranking,
  imbalance,
  drift,
  experts,
  portfolio,
  arrange,
  federated,
  auto,
  text,
];
const drivers = Object.assign({}, ...families.map((family) => family.drivers));
const configurations = Object.assign({}, ...families.map((family) => family.cases));

/** The cases of a library, which is the source or the built package. */
export function casesOf({ catalog, create }) {
  return catalog.flatMap((entry) =>
    (configurations[entry.name] ?? [{}]).map(
      ({ options, task = entry.task, driver = drivers[task], longRows = 1_000_000 }, index) => {
        if (!driver)
          throw new Error(`${entry.name} has the task "${task}", for which test/conformance/drivers/ has no driver`);
        const id = index === 0 ? entry.name : `${entry.name}-${index + 1}`;
        return {
          id,
          name: entry.name,
          task,
          // A driver that needs other models, as a client needs its server, is a function of `create`.
          driver: typeof driver === "function" ? driver(create) : driver,
          longRows,
          options,
          make: (more) => create(entry.name, { ...options, ...more }),
        };
      },
    ),
  );
}

/** A case's model after its standard stream. */
export function trained({ make, driver }, count = 300) {
  const model = make();
  driver.feed(model, driver.examples(count, 1));
  return model;
}
