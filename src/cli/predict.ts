import { once } from "node:events";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Row, stage } from "../core/row.js";
import { csvLine } from "../io/csv-writer.js";
import type { ExampleFile } from "../io/examples.js";
import { atLine, invalidFile } from "../io/log.js";
import { featureColumns, listNames } from "../io/schema.js";
import { lagStages } from "../preprocessing/forecast-ahead.js";
import { call } from "../wasm/memory.js";
import { command, type FlagValues } from "./command.js";
import { closingInput, fileFlags, openExampleFile } from "./input.js";
import { asLearner, readModelFile } from "./model-file.js";
import { note } from "./progress.js";

/** The header of the output, and the cells for a row: the prediction, then probabilities or a standard deviation. */
function columnsOf(model: AnyLearner): { header: string[]; cells(x: Input): (Label | undefined)[] } {
  const classes = Reflect.get(model, "probabilistic") ? (Reflect.get(model, "classes") as Label[]) : [];
  const hasVariance = Reflect.get(model, "predictDistribution") !== undefined;
  const staged = new Row();
  const lags = lagStages(model);
  const cells = (x: Input): (Label | undefined)[] => {
    const row = stage(x, staged);
    model.admit(row);
    const { label, value, variance, probabilities } = model.forecast(row, true);
    // The rows of a series are the steps ahead, each forecast from the forecasts before it.
    for (const stage of lags) stage.remember(Number(label ?? value));
    if (model.isClassifier) return [label, ...classes.map((_, i) => probabilities[i])];
    return hasVariance ? [value, Math.sqrt(variance)] : [value];
  };
  const header = ["prediction", ...classes.map((label) => `p(${label})`), ...(hasVariance ? ["deviation"] : [])];
  return { header, cells: (x) => call(() => cells(x)) };
}

function takesRecords(model: AnyLearner): boolean {
  try {
    call(() => model.admit(stage({}, new Row())));
    return true;
  } catch {
    return false;
  }
}

/** A model that the library trained on arrays takes a table's columns in order, less a last one that is the target. */
function arraysFor(model: AnyLearner, { schema }: ExampleFile): (x: Input) => Input {
  const names = featureColumns(schema).map(({ name }) => name);
  if (model.width > 0 && names.length === model.width + 1)
    note(`The last column, "${names.pop()}", is left out as the target.`);
  if (model.width > 0 && names.length !== model.width) {
    throw invalidFile(
      `The model takes rows of ${model.width} numbers, but the file has the columns ${listNames(names)}.`,
    );
  }
  return (x) => names.map((name) => Reflect.get(x, name));
}

async function predict([modelPath, path]: string[], given: FlagValues<typeof fileFlags>): Promise<void> {
  const { model: saved, schema } = readModelFile(modelPath);
  const model = asLearner(saved);
  const { header, cells } = columnsOf(model);
  let text = csvLine(header);
  // A row that cannot be read gets a line of empty cells, so that the output lines up with the file.
  const onSkip = (): void => {
    text += `""${csvLine(header.map(() => ""))}`;
  };
  const data = await openExampleFile(path, given, { schema, target: false, unlabelled: true, onSkip });
  const convert = !schema && data.records && !takesRecords(model) ? arraysFor(model, data) : (x: Input) => x;
  const flush = async (): Promise<void> => {
    const ready = text;
    text = "";
    if (!process.stdout.write(ready)) await once(process.stdout, "drain");
  };
  try {
    await data.forEach((x, _y, _weight, line) => {
      try {
        text += csvLine(cells(convert(x)));
      } catch (error) {
        throw atLine(error, data.log, line);
      }
    }, flush);
  } finally {
    await flush();
  }
  for (const line of data.log.summary()) note(line);
}

export const main = command({
  usage: "predict MODEL FILE",
  about: "Writes CSV: a header, then a line for each row of FILE, with the prediction first.",
  flags: fileFlags,
  run: (operands, given) => closingInput(predict(operands, given)),
});
