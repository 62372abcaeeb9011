// The toolbox's model files: "KEY: value" lines, "MODEL:", and a line for each hyperplane, support vector or landmark.
import { type SparseRow, sparse } from "../core/data.js";
import { describe, located } from "../errors.js";
import { invalidFile } from "../io/log.js";
import { type KernelSettings, kernelOptions } from "../kernel/kernel.js";

export const BATCH_AMM = 1;
export const LLSVM = 3;
export const BSGD = 4;

const KERNELS = ["gaussian", "exponential", "polynomial", "linear", "sigmoid"] as const;

/** A kernel as the flags -K, -g, -d and -i give it. */
export interface ToolboxKernel {
  K: number;
  g: number;
  d: number;
  i: number;
}

export interface ModelLine {
  /** A hyperplane's label and scale; a landmark's weight and whitening; or a support vector's coefficient for each class. */
  numbers: number[];
  point: SparseRow;
}

export interface ToolboxModel {
  algorithm: number;
  /** With a constant feature, its index. */
  dimension: number;
  labels: number[];
  bias: number;
  kernel: ToolboxKernel;
  lines: ModelLine[];
}

/** The toolbox's kernel in our options, or a sentence on why it has none. Its width carries a factor of 1/2. */
export function kernelSettings({ K, g, d, i }: ToolboxKernel): KernelSettings | string {
  const kernel = KERNELS[K];
  if (!kernel) return `Kernel ${K} is not among 0 to 4; a user's kernel is C++ code that only the toolbox can run.`;
  if (kernel === "linear") return { kernel };
  if (kernel === "sigmoid") return { kernel, gamma: d, offset: i };
  if (kernel !== "polynomial") return { kernel, gamma: g / 2 };
  const { accepts, expected } = kernelOptions.degree;
  return accepts(d) ? { kernel, gamma: 1, degree: d, offset: i } : `The degree must be ${expected}, not ${d}.`;
}

/** With the toolbox's number of decimals, unless that would cost the value its first six digits. */
function decimal(value: number, places: number): string {
  const text = value.toFixed(places);
  return Math.abs(Number(text) - value) <= 1e-6 * Math.abs(value) ? text : value.toExponential(9);
}

function formatLine(algorithm: number, { numbers, point }: ModelLine): string {
  const pairs = Array.from(point.indices, (index, k) => [index, point.values[k]]).filter(([, value]) => value !== 0);
  pairs.sort(([a], [b]) => a - b);
  const lead = numbers.flatMap((value, k) => {
    if (algorithm === BSGD) return value === 0 ? [] : `-${k + 1}:${decimal(value, 10)}`;
    return algorithm < LLSVM && k === 0 ? String(value) : decimal(value, 10);
  });
  return [...lead, ...pairs.map(([index, value]) => `${index}:${decimal(value, 10)}`)].join(" ");
}

export function formatModel({ algorithm, dimension, labels, bias, kernel, lines }: ToolboxModel): string {
  const groups =
    algorithm < LLSVM ? labels.map((label) => lines.filter(({ numbers }) => numbers[0] === label)) : [lines];
  const kernelLines = [
    `KERNEL_FUNCTION: ${kernel.K}`,
    `KERNEL_GAMMA_PARAM: ${decimal(kernel.g, 6)}`,
    `KERNEL_DEGREE_PARAM: ${decimal(kernel.d, 6)}`,
    `KERNEL_COEF_PARAM: ${decimal(kernel.i, 6)}`,
  ];
  return [
    `ALGORITHM: ${algorithm}`,
    `DIMENSION: ${dimension}`,
    `NUMBER_OF_CLASSES: ${labels.length}`,
    `LABELS: ${labels.join(" ")}`,
    `NUMBER_OF_WEIGHTS: ${groups.map((group) => group.length).join(" ")}`,
    `BIAS_TERM: ${decimal(bias, 6)}`,
    ...(algorithm < LLSVM ? ["KERNEL_WIDTH: 0.0"] : kernelLines),
    "MODEL:",
    ...groups.flat().map((line) => formatLine(algorithm, line)),
    "",
  ].join("\n");
}

function numberOf(word: string): number {
  if (word === "" || !(Math.abs(Number(word)) < 1e100)) throw invalidFile(`${describe(word)} is not a number.`);
  return Number(word);
}

function parseLine(text: string, { algorithm, labels }: Omit<ToolboxModel, "lines">, count: number): ModelLine {
  const numbers = algorithm === BSGD ? labels.map(() => 0) : [];
  const indices: number[] = [];
  const values: number[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const [first, second] = word.split(":").map(numberOf);
    if (second === undefined) {
      numbers.push(first);
    } else if (algorithm === BSGD && -first - 1 in labels) {
      numbers[-first - 1] = second;
    } else {
      indices.push(first);
      values.push(second);
    }
  }
  const expected = algorithm === BSGD ? labels.length : algorithm === LLSVM ? count + 1 : 2;
  if (numbers.length !== expected)
    throw invalidFile(`There are ${numbers.length} leading numbers rather than ${expected}.`);
  if (algorithm < LLSVM && !labels.includes(numbers[0])) throw invalidFile(`The label ${numbers[0]} is not in LABELS.`);
  return { numbers, point: sparse(indices, values) };
}

export function parseModel(text: string): ToolboxModel {
  const all = text.trimEnd().split(/\r?\n/);
  const start = all.findIndex((line) => line.trim() === "MODEL:") + 1;
  if (start === 0)
    throw invalidFile(
      'This is not a BudgetedSVM model: it has no line "MODEL:". Name the test file first, then the model.',
    );
  const field = (key: string): number[] => {
    const words = all
      .slice(0, start)
      .find((line) => line.startsWith(`${key}:`))
      ?.slice(key.length + 1)
      .match(/\S+/g);
    if (!words) throw invalidFile(`The model lacks its ${key}. Train it again.`);
    return words.map(numberOf);
  };
  const [algorithm] = field("ALGORITHM");
  const [K, g, d, i] =
    algorithm < LLSVM
      ? [3, 0, 0, 0]
      : ["FUNCTION", "GAMMA_PARAM", "DEGREE_PARAM", "COEF_PARAM"].map((key) => field(`KERNEL_${key}`)[0]);
  const header = {
    algorithm,
    dimension: field("DIMENSION")[0],
    labels: field("LABELS"),
    bias: field("BIAS_TERM")[0],
    kernel: { K, g, d, i },
  };
  const count = field("NUMBER_OF_WEIGHTS").reduce((sum, each) => sum + each);
  if (![0, 1, 2, 3, 4].includes(algorithm)) throw invalidFile(`ALGORITHM must be from 0 to 4, not ${algorithm}.`);
  if (g < 0) throw invalidFile(`KERNEL_GAMMA_PARAM must be 0 or more, not ${g}.`);
  if (header.labels.length !== field("NUMBER_OF_CLASSES")[0] || (algorithm === LLSVM && header.labels.length !== 2))
    throw invalidFile("LABELS does not match NUMBER_OF_CLASSES, which for LLSVM must be 2.");
  if (all.length - start !== count)
    throw invalidFile(
      `The model has ${all.length - start} lines of weights rather than ${count}. Copy or train it again.`,
    );
  const lines = all.slice(start).map((line, k) => {
    try {
      return parseLine(line, header, count);
    } catch (error) {
      throw located(error, `Line ${start + k + 1}`);
    }
  });
  return { ...header, lines };
}
