import { once } from "node:events";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Row, stage } from "../core/row.js";
import { openDataset } from "../io/stopgap.js";
import { openText } from "../io/stopgap-file.js";
import { call } from "../wasm/memory.js";
import { command } from "./command.js";
import { readLearner } from "./model-file.js";

function csvCell(value: Label | undefined): string {
  const text = String(value ?? "");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The header of the output, and the cells for a row: the prediction, then probabilities or a standard deviation. */
function columnsOf(model: AnyLearner): { header: string[]; cells(x: Input): (Label | undefined)[] } {
  const classes = Reflect.get(model, "probabilistic") ? (Reflect.get(model, "classes") as Label[]) : [];
  const hasVariance = Reflect.get(model, "predictDistribution") !== undefined;
  const staged = new Row();
  const cells = (x: Input): (Label | undefined)[] => {
    const row = stage(x, staged);
    model.admit(row);
    const { label, value, variance, probabilities } = model.forecast(row, true);
    if (model.isClassifier) return [label, ...classes.map((_, i) => probabilities[i])];
    return hasVariance ? [value, Math.sqrt(variance)] : [value];
  };
  const header = ["prediction", ...classes.map((label) => `p(${label})`), ...(hasVariance ? ["deviation"] : [])];
  return { header, cells: (x) => call(() => cells(x)) };
}

export const main = command({
  usage: "predict MODEL FILE",
  about: "Writes CSV: a header, then a line for each row of FILE, with the prediction first.",
  flags: {},
  async run([modelPath, path]) {
    const { header, cells } = columnsOf(readLearner(modelPath));
    const data = await openDataset(openText(path), { labelled: false });
    const line = (values: (Label | undefined)[]): string => `${values.map(csvCell).join(",")}\n`;
    process.stdout.write(line(header));
    for await (const batch of data.batches) {
      if (!process.stdout.write(batch.map(([x]) => line(cells(x))).join(""))) await once(process.stdout, "drain");
    }
  },
});
