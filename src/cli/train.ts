import type { AnyLearner } from "../core/learner.js";
import { DataError } from "../errors.js";
import { Evaluator, type Report } from "../evaluation/evaluator.js";
import { type Dataset, openDataset } from "../io/stopgap.js";
import { openText } from "../io/stopgap-file.js";
import { chooseModel, modelFlags, taskOfModel } from "./choose-model.js";
import { badUsage, command, type FlagValues, numberFlag } from "./command.js";
import { HoldOut } from "./hold-out.js";
import { readLearner, writeAtomically } from "./model-file.js";
import { counted, note, Progress } from "./progress.js";
import { finalLearner, headline, metricsText, modelLine } from "./summary.js";

const flags = {
  target: { value: "COLUMN", help: "The column to predict; by default the last" },
  task: { value: "classify|regress", help: "By default it is inferred from the target" },
  ...modelFlags,
  delay: { value: "N", help: "Reveal each label N rows late" },
  test: { value: "FILE", help: "Also score this file, without learning it" },
  holdout: { value: "SHARE", help: "For a batch method, the share of rows to score on; 0.2 unless there is --test" },
  out: { value: "MODEL", help: "Save the model" },
  resume: { value: "MODEL", help: "Go on from a saved model" },
  json: { help: "Print one JSON object" },
} as const;

type Given = FlagValues<typeof flags>;

/** The task that the flags or the resumed model settle, if any. */
function givenTask(given: Given, resumed: AnyLearner | undefined): Dataset["task"] | undefined {
  const { task } = given;
  if (task !== undefined && task !== "classify" && task !== "regress")
    throw badUsage(`--task must be classify or regress, not "${task}".`);
  const ofModel = resumed ? (resumed.isClassifier ? "classify" : "regress") : taskOfModel(given);
  if (task && ofModel && task !== ofModel) throw badUsage(`--task is ${task}, but the model can only ${ofModel}.`);
  return task ?? ofModel;
}

/** Steps through a file, and returns the report with the numbers of rows used and skipped. */
async function pass(
  data: Dataset,
  evaluator: Evaluator | HoldOut,
): Promise<{ report: Report; rows: number; skipped: number }> {
  const progress = new Progress();
  let rows = 0;
  let skipped = 0;
  for await (const batch of data.batches) {
    for (const [x, y] of batch) {
      if (y === undefined) {
        skipped++;
        continue;
      }
      evaluator.step(x, y);
      rows++;
    }
    progress.tick(rows, () => (evaluator instanceof Evaluator ? headline(evaluator.report()) : "reading"));
  }
  if (rows === 0) throw new DataError("INVALID_FILE", "The file has no row with a target.");
  const report = evaluator.finish();
  progress.finish(rows);
  return { report, rows, skipped };
}

async function train([path]: string[], given: Given): Promise<void> {
  if (given.resume && (given.model || given.set))
    throw badUsage("--resume takes the model and its options from its file. Leave out --model and --set.");
  const resumed = given.resume === undefined ? undefined : readLearner(given.resume);
  const delay = numberFlag("delay", given.delay, 0, 10_000_000);
  const share = numberFlag("holdout", given.holdout, 0, 0.9, false) ?? (given.test ? 0 : 0.2);
  const data = await openDataset(openText(path), {
    target: given.target,
    task: givenTask(given, resumed),
    labelled: true,
  });
  const { target, task } = data;
  const model = resumed ?? chooseModel(given, data);
  note(`Target: ${target}. Task: ${task}. Model: ${modelLine(model)}.`);

  const evaluator = model.isOnline
    ? new Evaluator(model, { delay })
    : new HoldOut(model, share, Number(given.seed ?? 0));
  const { report, rows, skipped } = await pass(data, evaluator);
  if (skipped > 0) note(`Skipped ${counted(skipped)} rows without a target.`);
  if (model.outliers > 0)
    note(`Left out ${counted(model.outliers)} rows with isolated, enormous values. --set guard=false learns them.`);
  if (given.out) writeAtomically(given.out, model.save());

  const testData =
    given.test &&
    (await openDataset(openText(given.test), { target: data.isTable ? target : undefined, task, labelled: true }));
  const test = testData ? (await pass(testData, new Evaluator(model, { learn: false }))).report : undefined;
  if (given.json) {
    const { metrics, baselines } = report;
    const result = {
      rows,
      skipped,
      task,
      model: finalLearner(model).name,
      metrics,
      baselines,
      test: test && { rows: test.rows, metrics: test.metrics },
    };
    process.stdout.write(`${JSON.stringify(result)}\n`);
    return;
  }
  const title = model.isOnline ? "Test-then-train" : share > 0 ? "Held out" : "On the rows it was fitted to";
  process.stdout.write(metricsText(title, report) + (test ? `\n${metricsText("Test file", test)}` : ""));
}

export const main = command({
  usage: "train FILE",
  about: 'Predicts and then learns each row of FILE ("-" for standard input), and prints the metrics.',
  flags,
  run: train,
});
