import { parse } from "node:path";
import { stagePoints, standardize } from "../arrange/points.js";
import { pathLength, RowOrderer } from "../arrange/row-orderer.js";
import { catalog, create } from "../catalog.js";
import { type Matrix, matrix } from "../core/data.js";
import type { Model } from "../core/model.js";
import { csvLine } from "../io/csv-writer.js";
import { counted, invalidFile } from "../io/log.js";
import { parsePlain } from "../io/numbers.js";
import type { Cell } from "../io/schema.js";
import { call, copyOut } from "../wasm/memory.js";
import { modelFlags, withSettings } from "./choose-model.js";
import { badUsage, command, type FlagValues } from "./command.js";
import { closingInput, columnFlags, fileFlags, openTableFile } from "./input.js";
import { writeAtomically } from "./model-file.js";
import { heatMap } from "./order-heat-map.js";
import { note } from "./progress.js";

const flags = {
  out: { value: "FILE", help: "Where to write the table, as CSV; by default standard output" },
  heatmap: { value: "FILE.svg", help: "Where to write the heat map; by default TABLE's name with .order.svg, here" },
  "no-heatmap": { help: "Write no heat map" },
  columns: { help: "Order the columns of numbers too" },
  model: { value: "NAME", help: "The method; by default EntropyRowOrderer" },
  set: modelFlags.set,
  seed: modelFlags.seed,
  ignore: { ...columnFlags.ignore, help: "Keep these columns, but do not order by them" },
  ...fileFlags,
} as const;

function chooseOrderer(given: FlagValues<typeof flags>): RowOrderer {
  const { name, options } = withSettings({ name: given.model ?? "EntropyRowOrderer" }, given);
  const model = create<Model>(name, options);
  if (model instanceof RowOrderer) return model;
  const names = catalog.filter(({ task }) => task === "batch-ordering").map((entry) => entry.name);
  throw badUsage(`${name} does not order rows. --model takes ${names.join(", ")}.`);
}

/** The given columns in standard units, with a column's mean in its missing cells. */
function standardTable(rows: readonly Cell[][], numeric: readonly number[]): Matrix {
  const data = new Float64Array(rows.length * numeric.length);
  for (const [j, column] of numeric.entries()) {
    const present = rows.map((cells) => cells[column]).filter((cell) => typeof cell === "number");
    const mean =
      present[0] + present.reduce((sum, value) => sum + (value / present.length - present[0] / present.length), 0);
    for (const [i, { [column]: cell }] of rows.entries())
      data[i * numeric.length + j] = typeof cell === "number" ? cell : mean;
  }
  return call(() => {
    const points = stagePoints("freshet order", matrix(data, rows.length, numeric.length));
    standardize(points, false);
    return matrix(copyOut(points.values, data.length), rows.length, numeric.length);
  });
}

function transposed({ data, rows, columns }: Matrix): Matrix {
  return matrix(
    data.map((_, i) => data[(i % rows) * columns + Math.floor(i / rows)]),
    columns,
    rows,
  );
}

async function run([path]: string[], given: FlagValues<typeof flags>): Promise<void> {
  if (given.heatmap && !/\.svg$/i.test(given.heatmap)) throw badUsage("--heatmap takes a name that ends in .svg.");
  const orderer = chooseOrderer(given);
  const file = await openTableFile(path, given);
  const rows: Cell[][] = [];
  const written: unknown[][] = [];
  await file.forEach((cells, _line, raw) => {
    rows.push(cells);
    // A number in a local form, such as -1,5, is written plainly, since the output has commas between its cells.
    written.push(
      cells.map((cell, i) => (typeof cell === "number" && parsePlain(String(raw[i])) !== cell ? cell : raw[i])),
    );
  });
  for (const line of file.log.summary()) note(line);
  const numeric = [...file.columns.keys()].filter((i) => rows.some((cells) => typeof cells[i] === "number"));
  if (numeric.length === 0) throw invalidFile("There is no column of numbers by which to order the rows.");
  const table = standardTable(rows, numeric);
  const before = { rows: [...rows.keys()], columns: [...numeric.keys()] };
  const after = {
    rows: [...orderer.fit(table).order()],
    columns: given.columns ? [...orderer.fit(transposed(table)).order()] : before.columns,
  };
  const places = [...file.columns.keys()];
  for (const [j, column] of numeric.entries()) places[column] = numeric[after.columns[j]];
  const names = file.columns.map(({ name }) => name);
  const lines = [names, ...after.rows.map((row) => written[row])].map((cells) => csvLine(places.map((i) => cells[i])));
  const [was, now] = [before, after].map((order) =>
    (pathLength(table, order.rows) / Math.max(rows.length - 1, 1)).toFixed(3),
  );
  note(
    `Ordered ${counted(rows.length, "row")} by ${counted(numeric.length, "column")}. The mean step between neighbours went from ${was} to ${now} deviations.`,
  );
  if (given.out) writeAtomically(given.out, lines.join(""));
  else process.stdout.write(lines.join(""));
  if (given["no-heatmap"]) return;
  const picture = given.heatmap ?? `${path === "-" ? "table" : parse(path.replace(/\.gz$/, "")).name}.order.svg`;
  writeAtomically(
    picture,
    heatMap(
      table,
      numeric.map((i) => names[i]),
      before,
      after,
    ),
  );
  note(`Wrote the heat map to ${picture}.`);
}

export const main = command({
  usage: "order TABLE",
  about: "Writes the table with its rows reordered so that neighbours are alike, and a heat map of before and after.",
  flags,
  run: (operands, given) => closingInput(run(operands, given)),
});
