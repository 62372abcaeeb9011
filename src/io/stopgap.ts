// Reads clean CSV and LIBSVM text, plain or gzipped.
import { type Input, sparse } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { DataError } from "../errors.js";

export interface Dataset {
  readonly isTable: boolean;
  readonly target: string;
  readonly task: "classify" | "regress";
  readonly batches: AsyncIterable<[Input, Label | undefined][]>;
}

async function* lineBatches(source: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = "";
  for await (const text of source) {
    const lines = (rest + text).split(/\r?\n/);
    rest = lines.pop() ?? "";
    if (lines.length > 0) yield lines.filter(Boolean);
  }
  if (rest) yield [rest];
}

const cell = (text: string): number | string | undefined =>
  ["", "NA", "?"].includes(text) ? undefined : Number.isFinite(+text) ? +text : text;

export async function openDataset(
  text: AsyncIterable<string>,
  options: { target?: string; task?: string; labelled: boolean },
): Promise<Dataset> {
  const lines = lineBatches(text);
  const first: string[] = (await lines.next()).value ?? [];
  if (first.length === 0) throw new DataError("INVALID_FILE", "The file is empty.");
  const isTable = !/^\S+ \d+:/.test(first[0]);
  const header = isTable ? (first.shift() ?? "").split(",") : [];
  const target = isTable ? (options.target ?? header[header.length - 1]) : "label";
  if (isTable && !header.includes(target)) throw new DataError("INVALID_FILE", `There is no column "${target}".`);
  const parse = (line: string): [Input, Label | undefined] => {
    if (!isTable) {
      const [label, ...pairs] = line.trim().split(/\s+/);
      return [
        sparse(
          pairs.map((pair) => Number.parseInt(pair, 10)),
          pairs.map((pair) => +pair.split(":")[1]),
        ),
        +label,
      ];
    }
    const record = Object.fromEntries(line.split(",").map((value, i) => [header[i], cell(value)]));
    if (!options.labelled) return [record, undefined];
    const { [target]: y, ...x } = record;
    return [x, y];
  };
  const head = first.map(parse);
  const targets = new Set(head.map(([, y]) => y));
  const inferred = targets.size > 20 && [...targets].every((y) => typeof y !== "string") ? "regress" : "classify";
  async function* batches(): AsyncGenerator<[Input, Label | undefined][]> {
    yield head;
    for await (const batch of lines) yield batch.map(parse);
  }
  return { isTable, target, task: (options.task as Dataset["task"]) ?? inferred, batches: batches() };
}
