import { availableParallelism } from "node:os";
import type { ModelSpec } from "../catalog.js";
import { type ExampleFile, type ExampleVisitor, keep } from "../io/examples.js";
import { invalidFile } from "../io/log.js";
import { Shuffler } from "../io/shuffle.js";
import { chooseModel, chooseSpec, modelFlags, taskOfModel } from "./choose-model.js";
import { badUsage, command, type FlagValues, numberFlag } from "./command.js";
import { type Entrant, suitableEntrants } from "./compare-field.js";
import { comparePage } from "./compare-page.js";
import { Pool } from "./compare-pool.js";
import { aligned, METRICS, type Placing, ranked, rankingCells, shellLine } from "./compare-table.js";
import type { RowBatch } from "./compare-worker.js";
import { closingInput, columnFlags, fileFlags, openExampleFile, taskFlag } from "./input.js";
import { note, Progress } from "./progress.js";
import { reportFlag, writeReport } from "./report.js";
import { figure } from "./summary.js";

/** The flags that `train` must be given too, to see the same rows and make the same draws. */
const sharedFlags = {
  ...columnFlags,
  shuffle: { help: "Mix the rows first, as a file that is sorted by class needs" },
  seed: modelFlags.seed,
  ...fileFlags,
} as const;

const flags = {
  model: { value: "NAME|SPEC.json", repeats: true, help: "Run these models; by default those that suit the file" },
  metric: { value: "NAME", help: "Rank by accuracy (the default), gMean, f1 or auc; or mae (the default), rmse or r2" },
  workers: { value: "N", help: "The number of threads; by default one for each core" },
  report: reportFlag,
  json: { help: "Print one JSON object" },
  ...sharedFlags,
} as const;

type Given = FlagValues<typeof flags>;

/** The most rows in one message to the threads. */
const BATCH = 2048;

/** The models to run, each with the whole of what `train` would build for it. */
function fieldOf(given: Given, data: ExampleFile): (Entrant & { spec: ModelSpec })[] {
  const named = given.model?.map((model) => ({ label: model, model, set: [], cost: 1 }));
  const kind = { isTable: data.records, task: data.task, schema: data.schema };
  return (named ?? suitableEntrants(data)).flatMap((entrant) => {
    const choice = { model: entrant.model, set: entrant.set, seed: given.seed };
    const { isOnline, isClassifier, weighted } = chooseModel(choice, kind);
    if (!isOnline) throw badUsage(`${entrant.label} is a batch method, and compare runs online ones. Use train.`);
    if (isClassifier !== (data.task === "classify")) throw badUsage(`${entrant.label} cannot ${data.task}.`);
    if (weighted || !given.weight) return [{ ...entrant, spec: chooseSpec(choice, kind) }];
    if (named) throw badUsage(`${entrant.label} has no use for row weights. Leave out --weight.`);
    return [];
  });
}

/** Reads the file once, and sends its rows to the threads. Returns their number. */
async function feed(data: ExampleFile, pool: Pool, shuffleSeed: number | undefined): Promise<number> {
  const progress = new Progress();
  const waiting: RowBatch = [];
  let rows = 0;
  const drain = async (): Promise<void> => {
    while (waiting.length > 0) {
      rows += Math.min(waiting.length, BATCH);
      await pool.send(waiting.splice(0, BATCH));
      progress.tick(rows, () => "comparing");
    }
  };
  const add: ExampleVisitor = (x, y, weight, line) => waiting.push([keep(x), y, weight, line]);
  const shuffler = shuffleSeed === undefined ? undefined : new Shuffler(add, { seed: shuffleSeed });
  await data.forEach(shuffler?.add ?? add, drain);
  while (shuffler?.release()) if (waiting.length === BATCH) await drain();
  await drain();
  return rows;
}

async function race(data: ExampleFile, given: Given): Promise<Placing[]> {
  const threads = numberFlag("workers", given.workers, 1, 256) ?? availableParallelism();
  const field = fieldOf(given, data);
  note(`Target: ${data.schema.target}. Task: ${data.task}. Models: ${field.length}.`);
  const pool = new Pool(field, threads, data.records);
  try {
    const rows = await feed(data, pool, given.shuffle ? Number(given.seed ?? 0) : undefined);
    for (const line of data.log.summary()) note(line);
    if (rows === 0) throw invalidFile("No row with a target was read.");
    const placings = (await pool.finish()).flatMap((outcome, i) => {
      if ("report" in outcome) return [{ ...field[i], ...outcome }];
      note(`${field[i].label} dropped out. ${data.log.unit} ${outcome.line}: ${outcome.problem}`);
      return [];
    });
    if (placings.length === 0) throw invalidFile("Every model refused some row of the file.");
    return placings;
  } finally {
    await pool.close();
  }
}

/** The command that trains a model as it was run here. */
function trainLine(path: string, given: Given, { model, set }: Entrant): string {
  const passed = (Object.keys(sharedFlags) as (keyof typeof sharedFlags)[]).flatMap((name) =>
    [given[name] ?? []].flat().flatMap((value) => (value === true ? [`--${name}`] : [`--${name}`, String(value)])),
  );
  const settings = set.flatMap((setting) => ["--set", setting]);
  return shellLine(["freshet", "train", path, ...passed, "--model", model, ...settings, "--out", "model.freshet"]);
}

async function compare([path]: string[], given: Given): Promise<void> {
  const data = await openExampleFile(path, given, {
    task: taskFlag(given) ?? taskOfModel({ model: given.model?.[0] }),
  });
  const { task } = data;
  const metric = METRICS[task].find((name) => name === (given.metric ?? name));
  if (!metric) throw badUsage(`--metric must be one of ${METRICS[task].join(", ")}, not "${given.metric}".`);
  const placings = ranked(await race(data, given), metric);
  const { rows, metrics, baselines } = placings[0].report;
  if (metrics[metric] === undefined) throw badUsage(`This file gives no ${metric}, which needs exactly two classes.`);
  if (data.sorted && !given.shuffle) note("The file is sorted by class, so the metrics mislead. Add --shuffle.");
  if (given.metric === undefined && (baselines.majority ?? 0) > 0.9)
    note("One class has over 90% of the rows. To rank by how well the others are found, add --metric gMean.");
  const train = trainLine(path, given, placings[0]);
  if (given.report)
    writeReport(given.report, comparePage(path, placings, metric, rankingCells(placings, METRICS[task])));
  if (given.json) {
    const models = placings.map(({ label, report, seconds, bytes, curve }) => ({
      model: label,
      metrics: report.metrics,
      rowsPerSecond: Math.round(rows / seconds),
      bytes,
      curve: { rows: curve.x, values: curve.series[0].y },
    }));
    const result = { rows, skipped: data.log.skipped, task, metric, baselines, models, command: train };
    process.stdout.write(`${JSON.stringify(result)}\n`);
    return;
  }
  const usual = baselines.majority === undefined ? "mae of the mean" : "accuracy of the commonest label";
  const floor = `${usual} ${figure(baselines.majority ?? baselines.mean ?? 0)}, of the last target ${figure(baselines.last ?? 0)}`;
  const table = aligned(rankingCells(placings, METRICS[task]));
  process.stdout.write(`${table}\nBaselines: ${floor}.\n\nTo train the best by ${metric}:\n${train}\n`);
}

export const main = command({
  usage: "compare FILE",
  about: 'Runs many models over FILE ("-" for standard input) in one pass, test-then-train, and ranks them.',
  flags,
  run: (operands, given) => closingInput(compare(operands, given)),
});
