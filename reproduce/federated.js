// The data and the loop of the thesis's federated experiments.
import { exchangeInProcess } from "freshet-ml";
import { generator } from "../test/support/data.js";
import { readTable, shuffled } from "./data.js";

const STATIONS = ["Aotizhongxin", "Changping", "Dingling", "Dongsi"];

/** The thesis's scaling, which looks at the whole file: rows by the largest norm, and targets onto [0, 1]. */
function scaled(examples) {
  const longest = examples.reduce((most, [x]) => Math.max(most, Math.hypot(...x)), 0);
  const least = examples.reduce((low, [, y]) => Math.min(low, y), Number.POSITIVE_INFINITY);
  const span = examples.reduce((high, [, y]) => Math.max(high, y), least) - least;
  return examples.map(([x, y, group]) => [x.map((value) => value / longest), (y - least) / span, group]);
}

const mixed = (items, seed) => shuffled({ X: items, y: items }, seed).X;

/** Reads a data set once. */
function once(read) {
  let data;
  return () => {
    data ??= read();
    return data;
  };
}

const navalRows = once(() =>
  scaled(readTable("regression/naval.csv.gz").rows.map((row) => [row.slice(1, 16), row[0]])),
);

/** The lever position from the next 15 columns, dealt at random to 23 clients of 500 rows. */
export function naval(seed) {
  const rows = mixed(navalRows(), seed);
  return Array.from({ length: 23 }, (_, client) => rows.slice(500 * client, 500 * (client + 1)));
}

/** For each station, its complete hours: NO2 from the other columns, with the wind's direction as a number. */
const airRows = once(() => {
  const tables = STATIONS.map((name) => readTable(`streams/beijing-air/${name}.csv.gz`));
  const [target, wind] = ["NO2", "wd"].map((name) => tables[0].columns.indexOf(name));
  const complete = tables.flatMap(({ rows }) => rows.filter((row) => !row.includes(null)));
  const winds = [...new Set(complete.map((row) => row[wind]))].sort();
  const features = (row) => row.with(wind, winds.indexOf(row[wind])).filter((_, j) => j > 1 && j !== target && j < 17);
  const all = scaled(complete.map((row) => [features(row), row[target], row.at(-1)]));
  return STATIONS.map((name) => all.filter(([, , station]) => station === name));
});

/**
 * Streams in which 70% of a client's rows are from its own station and 10% from each other, in random order. A client
 * gets consecutive hours, which the thesis leaves unsaid: with hours drawn at random, a private model gains nothing.
 */
export function air(clients, rounds, seed) {
  const pools = airRows().map((rows) => [...rows]);
  return Array.from({ length: clients }, (_, client) => {
    const rows = pools.flatMap((pool, station) => pool.splice(0, (rounds * (station === client % 4 ? 7 : 1)) / 10));
    return mixed(rows, seed + client);
  });
}

export const DIGITS = [...Array(10).keys()];

/** The training and the test part of USPS, each as the examples of every digit. */
export const usps = once(() =>
  ["usps", "usps.t"].map((name) => {
    const examples = readTable(`multiclass/${name}.csv.gz`).rows.map((row) => [row.slice(0, -1), row.at(-1)]);
    return DIGITS.map((digit) => examples.filter(([, y]) => y === digit));
  }),
);

export const unzip = (examples) => [examples.map(([x]) => x), examples.map(([, y]) => y)];

/** Rows drawn with replacement from each class: `many` from the favourite, and `few` from every other. */
export function skewed(classes, favourite, many, few, seed) {
  const random = generator(seed);
  const draw = (rows, count) => Array.from({ length: count }, () => rows[Math.floor(random() * rows.length)]);
  return mixed(
    classes.flatMap((rows, label) => draw(rows, label === favourite ? many : few)),
    seed,
  );
}

/** Runs all the rounds in one process, and gives the mean of `score(prediction, y)` over clients and rounds. */
export function federate(server, makeClient, streams, score) {
  const clients = streams.map((_, id) => makeClient(id));
  let sum = 0;
  for (const round of streams[0].keys()) {
    exchangeInProcess(server, clients);
    for (const [id, client] of clients.entries()) {
      const [x, y] = streams[id][round];
      sum += score(client.predict(x), y);
      client.learn(x, y);
    }
  }
  exchangeInProcess(server, clients);
  return sum / (streams.length * streams[0].length);
}

export const thousandthsOfSquaredError = (prediction, y) => 1000 * (prediction - y) ** 2;
export const percentRight = (prediction, y) => 100 * Number(prediction === y);
