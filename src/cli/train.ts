import type { AnyLearner } from "../core/learner.js";
import type { Pipeline } from "../core/pipeline.js";
import { located } from "../errors.js";
import { Evaluator, type Report } from "../evaluation/evaluator.js";
import type { ExampleFile } from "../io/examples.js";
import { invalidFile } from "../io/log.js";
import { featureColumns, type Schema } from "../io/schema.js";
import { forecastAhead } from "../preprocessing/forecast-ahead.js";
import { History } from "../report/history.js";
import { chooseModel } from "./choose-model.js";
import { badUsage, command, numberFlag } from "./command.js";
import { checkForecasting, TestEvaluator } from "./forecasting.js";
import { HoldOut } from "./hold-out.js";
import { Influence } from "./influence.js";
import { closingInput, openExampleFile } from "./input.js";
import { asLearner, readModelFile, writeModelFile } from "./model-file.js";
import { pass } from "./pass.js";
import { counted, note } from "./progress.js";
import { finalLearner, modelLine, strongestFeatures } from "./summary.js";
import { checkPaths, checkResumed, type Given, givenTask, trainFlags } from "./train-flags.js";
import { present } from "./train-output.js";
import { DriftWatch, rareClassWarning } from "./watch.js";
import { trainShards, wantsShards, withMergeableModel } from "./worker-train.js";

/** Ctrl-C ends the reading rather than the process. A second one ends the process. */
function interruption(): { signal: AbortSignal; stopListening(): void } {
  const controller = new AbortController();
  const stopListening = (): void => void process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  const interrupt = (name: string): void => {
    stopListening();
    process.exitCode = name === "SIGINT" ? 130 : 143;
    controller.abort(invalidFile("Interrupted before any row was read."));
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return { signal: controller.signal, stopListening };
}

function noteFaults(data: ExampleFile, rows: number): void {
  for (const line of data.log.summary()) note(line);
  if (rows === 0) throw invalidFile("No row with a target was read.");
}

async function scoreTestFile(path: string, given: Given, model: AnyLearner, schema: Schema): Promise<Report> {
  try {
    const data = await openExampleFile(path, given, { schema, onNote: (text) => note(`${path}: ${text}`) });
    const evaluator = new TestEvaluator(model);
    noteFaults(data, await pass(data, evaluator, { weighted: false }));
    return evaluator.finish();
  } catch (error) {
    throw located(error, path);
  }
}

async function train([path]: string[], given: Given): Promise<void> {
  if (given.resume && (given.model || given.set || given.lags))
    throw badUsage("--resume takes the model and its options from its file. Leave out --model, --set and --lags.");
  const saved = given.resume === undefined ? undefined : readModelFile(given.resume);
  const resumed = saved && asLearner(saved.model);
  if (saved?.schema) checkResumed(given, saved.schema);
  const delay = numberFlag("delay", given.delay, 0, 10_000_000);
  const share = numberFlag("holdout", given.holdout, 0, 0.9, false) ?? (given.test ? 0 : 0.2);
  const passes = numberFlag("passes", given.passes, 1, 1_000_000) ?? 1;
  const bytes = 1048576 * (numberFlag("buffer", given.buffer, 1, 2048) ?? 128);
  const seed = numberFlag("seed", given.seed, 0, Number.MAX_SAFE_INTEGER) ?? 0;
  const inShards = wantsShards(given);
  const horizon = numberFlag("horizon", given.horizon, 1, 1_000_000);
  const { lags } = given;
  checkPaths(path, given, passes);

  const { signal, stopListening } = interruption();
  const data = await openExampleFile(path, given, {
    task: givenTask(given, resumed),
    schema: saved?.schema,
    series: lags !== undefined,
    signal,
  });
  const { schema, task } = data;
  const chosen = inShards ? withMergeableModel(given, data) : given;
  let model = resumed ?? chooseModel(chosen, { isTable: data.records, task, schema, lags });
  checkForecasting(model, given, given.shuffle || passes > 1 || inShards);
  if (given.weight && !model.weighted)
    throw badUsage(`${finalLearner(model).name} has no use for row weights. Leave out --weight.`);
  if (passes > 1 && !model.isOnline)
    throw badUsage(`${finalLearner(model).name} is a batch method. Leave out --passes.`);
  if (!model.isOnline) stopListening();
  note(`Target: ${schema.target}. Task: ${task}. Model: ${modelLine(model)}.`);

  const passOptions = (done: number) => ({
    weighted: model.weighted,
    signal,
    shuffle: given.shuffle ? { bytes, seed: seed - done } : undefined,
  });
  const evaluator = model.isOnline ? new Evaluator(model, { delay }) : new HoldOut(model, share, seed);
  const history = given.report === undefined ? undefined : new History(evaluator.scoreboard);
  const scores = evaluator.scoreboard.whole;
  const drift = model.isOnline && !given.shuffle ? new DriftWatch(scores) : undefined;
  const showsFeatures = given.report || !given.json;
  const influence = data.records && showsFeatures ? new Influence() : undefined;
  const { shuffle } = passOptions(0);
  const shards = inShards ? await trainShards(model, path, data, given, { delay, shuffle, signal }) : undefined;
  model = shards?.model ?? model;
  const rows = shards?.report.rows ?? (await pass(data, evaluator, { ...passOptions(0), drift, influence }));
  noteFaults(data, rows);
  const report = shards?.report ?? evaluator.finish();
  if (task === "classify" && Reflect.get(model, "classes")?.length === 1 && !shards) {
    note(`The target "${schema.target}" has only one class. Is it the right column? See --target.`);
  }
  if ((shards ?? data).sorted && !given.shuffle && model.isOnline) {
    note("The file is sorted by class, so the model leans to the last class and the metrics mislead. Add --shuffle.");
  }
  for (const warning of [!data.sorted && drift?.message, rareClassWarning(scores)]) if (warning) note(warning);
  for (let done = 1; done < passes && !signal.aborted; done++) {
    const again = new Evaluator(model);
    await pass(await openExampleFile(path, given, { schema, signal, onNote: undefined }), again, passOptions(done));
    again.finish();
  }
  if (model.outliers > 0)
    note(`Left out ${counted(model.outliers)} rows with isolated, enormous values. --set guard=false learns them.`);
  if (given.out) writeModelFile(given.out, model, schema);
  stopListening();
  if (signal.aborted) note(`Interrupted.${given.out ? ` Saved what was learnt to ${given.out}.` : ""}`);

  const test = given.test && !signal.aborted ? await scoreTestFile(given.test, given, model, schema) : undefined;
  const forecast = horizon === undefined ? undefined : forecastAhead(model as Pipeline, horizon);
  if (forecast && featureColumns(schema).length > 0)
    note("The forecast takes the other columns as missing, which misleads a model that leans on them. See --ignore.");
  const title = model.isOnline ? "Test-then-train" : share > 0 ? "Held out" : "On the rows it was fitted to";
  const features = showsFeatures ? strongestFeatures(model, signal.aborted ? undefined : influence) : [];
  const drifts = data.sorted ? [] : (drift?.rows ?? []);
  const { skipped } = data.log;
  present(
    {
      path,
      target: schema.target,
      task,
      title,
      model,
      rows,
      skipped,
      report,
      test,
      history,
      drifts,
      features,
      forecast,
    },
    given,
  );
}

export const main = command({
  usage: "train FILE",
  about: 'Predicts and then learns each row of FILE ("-" for standard input), and prints the metrics.',
  flags: trainFlags,
  run: (operands, given) => closingInput(train(operands, given)),
});
