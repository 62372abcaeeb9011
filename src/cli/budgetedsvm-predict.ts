import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { sparse } from "../core/data.js";
import type { Resolved } from "../core/options.js";
import { forEachRow, type Row } from "../core/row.js";
import { located } from "../errors.js";
import { invalidFile } from "../io/log.js";
import { Kernel } from "../kernel/kernel.js";
import { SupportVectors } from "../kernel/support-vectors.js";
import { call, read, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { chunksOf } from "./budgetedsvm-data.js";
import type { predictFlags } from "./budgetedsvm-flags.js";
import { BSGD, kernelSettings, LLSVM, parseModel, type ToolboxModel } from "./budgetedsvm-model.js";

/** Gives each class's score for a row. */
type Scorer = (row: Row) => number[];

function hyperplaneScorer({ labels, lines, bias, dimension }: ToolboxModel): Scorer {
  const stored = new SupportVectors();
  const owners = lines.map(({ numbers }) => labels.indexOf(numbers[0]));
  // The constant feature is taken out, so that a test row with its index cannot pose as it.
  const constant = bias === 0 ? -1 : dimension;
  const intercepts = lines.map(({ point }) => bias * (point.values[point.indices.indexOf(constant)] ?? 0));
  const planes = lines.map(({ point: { indices, values } }) =>
    sparse(
      indices,
      values.map((value, k) => (indices[k] === constant ? 0 : value)),
    ),
  );
  call(() => forEachRow(planes, (row) => stored.add(row)));
  return (row) => {
    const dots = stored.dots(row);
    const scores = labels.map(() => Number.NEGATIVE_INFINITY);
    for (const [i, owner] of owners.entries())
      scores[owner] = Math.max(scores[owner], lines[i].numbers[1] * (read(dots, i) + intercepts[i]));
    return scores;
  };
}

function kernelScorer({ algorithm, labels, lines, kernel: given }: ToolboxModel): Scorer {
  const settings = kernelSettings(given);
  if (typeof settings === "string") throw invalidFile(settings);
  const kernel = new Kernel(settings);
  const stored = new SupportVectors(labels.length);
  const store = (row: Row, i: number): void => {
    const { numbers } = lines[i];
    // LLSVM's score, which speaks for the second label, has the weights folded through the whitening.
    const coefficients =
      algorithm === BSGD ? numbers : [0, lines.reduce((sum, line, k) => sum + line.numbers[0] * numbers[k + 1], 0)];
    stored.add(row);
    for (const [c, coefficient] of coefficients.entries()) write(stored.plane(c), i, coefficient);
  };
  call(() =>
    forEachRow(
      lines.map(({ point }) => point),
      store,
    ),
  );
  return (row) => {
    const values = kernel.against(stored, row);
    return labels.map((_, c) => core.dot(stored.plane(c), values, stored.count));
  };
}

function readScorer(path: string): [number[], Scorer] {
  try {
    const model = parseModel(readFileSync(path, "utf8"));
    return [model.labels, model.algorithm < LLSVM ? hyperplaneScorer(model) : kernelScorer(model)];
  } catch (error) {
    throw located(error, path);
  }
}

/** Predicts as budgetedsvm-predict does, a chunk at a time, and writes its prediction file. */
export async function predict(
  flags: Resolved<typeof predictFlags>,
  [path, modelPath, outputPath]: string[],
): Promise<void> {
  const [labels, scorer] = readScorer(modelPath);
  let output: number | undefined;
  let [rows, errors] = [0, 0];
  try {
    for await (const { X, y } of chunksOf(path, flags.z)) {
      let text = "";
      const classify = (row: Row, i: number): void => {
        const scores = scorer(row);
        const best = scores.reduce((top, score, c) => (score > scores[top] ? c : top), 0);
        const second = scores.reduce(
          (top, score, c) => (c === best ? top : Math.max(top, score)),
          Number.NEGATIVE_INFINITY,
        );
        text += flags.o ? `${labels[best]}\t${(scores[best] - second).toFixed(6)}\n` : `${labels[best]}\n`;
        errors += Number(labels[best] !== y[i]);
      };
      call(() => forEachRow(X, classify));
      rows += y.length;
      output ??= openSync(outputPath, "w");
      writeFileSync(output, text);
    }
  } finally {
    if (output !== undefined) closeSync(output);
  }
  if (flags.v) process.stdout.write(`*** Testing error rate: ${((100 * errors) / rows).toFixed(2)} percent\n`);
}
