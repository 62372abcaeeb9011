// The flags of the BudgetedSVM toolbox: one letter, and always a number after it.
import {
  finite,
  fraction,
  integer,
  nonNegative,
  type Option,
  optional,
  positive,
  type Resolved,
  seed,
} from "../core/options.js";
import { badUsage } from "./command.js";

const MANY = 2 ** 31 - 1;

const common = {
  z: integer(50_000, 1, 1 << 24, "Rows in memory at a time"),
  w: integer(1000, 1, MANY, "Accepted, and without effect: weights need no blocks"),
  S: optional(integer(0, 0, 1, "Accepted, and without effect: rows are always sparse")),
  v: integer(0, 0, 1, "1 to report progress and the error rate"),
};

export const trainFlags = {
  A: integer(2, 0, 4, "0 Pegasos, 1 batch AMM, 2 online AMM, 3 LLSVM, 4 BSGD"),
  D: optional(integer(1, 0, MANY, "The largest feature index; by default the file's")),
  B: integer(50, 1, MANY, "Hyperplanes of a class, landmarks, or support vectors"),
  L: positive(1e-4, "The penalty lambda; for LLSVM, 1 / C"),
  b: finite(1, "The value of the constant feature, 0 for none; Pegasos and AMM only"),
  e: integer(5, 1, 1e6, "Passes; batch AMM makes one more, and LLSVM only one"),
  s: integer(1, 1, 1e6, "Passes between batch AMM's assignments"),
  k: integer(10_000, 0, 1e15, "Rows between prunings, 0 for none"),
  c: nonNegative(10, "The pruning threshold"),
  C: fraction(0, "[0, 1]", "The chance of copying a hyperplane (GAMM)"),
  y: fraction(0.99, "[0, 1]", "The decay of that chance"),
  K: integer(0, 0, 5, "0 Gaussian, 1 exponential, 2 polynomial, 3 linear, 4 sigmoid"),
  g: optional(positive(1, "The kernel width, which is twice gamma; by default 1 / dimension")),
  d: positive(2, "The polynomial's degree, or the sigmoid's slope"),
  i: finite(1, "The constant of the polynomial or the sigmoid"),
  m: integer(1, 0, 2, "BSGD: 0 removal, 1 merging. LLSVM: 0 random, 1 k-means, 2 k-medoids"),
  r: integer(1, 0, 1, "1 to shuffle each chunk"),
  ...common,
  "-seed": seed(),
};

export const predictFlags = { o: integer(0, 0, 1, "1 to add a tab and the winner's lead to each label"), ...common };

export type TrainFlags = Resolved<typeof trainFlags>;
type NumberFlags = Record<string, Option<number | undefined>>;

export function flagsHelp(flags: NumberFlags): string {
  const line = ([name, { description, default: value }]: [string, Option<number | undefined>]): string =>
    `  ${`-${name}`.padEnd(7)} ${description.replace(/\.$/, "")}${value === undefined ? "" : ` (${value})`}\n`;
  return Object.entries(flags).map(line).join("");
}

/** Parts the flags, which are checked and given their defaults, from the operands. */
export function parseFlags<F extends NumberFlags>(flags: F, args: readonly string[]): [Resolved<F>, string[]] {
  const values = Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, flag.default]));
  const operands: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const name = /^-(.+)/.exec(args[i])?.[1];
    if (name === undefined) {
      operands.push(args[i]);
      continue;
    }
    if (!Object.hasOwn(flags, name))
      throw badUsage(`There is no flag -${name} here. See "freshet budgetedsvm --help".`);
    const text = args[++i] ?? "";
    values[name] = text.trim() === "" ? Number.NaN : Number(text);
    if (!flags[name].accepts(values[name])) throw badUsage(`-${name} must be ${flags[name].expected}, not "${text}".`);
  }
  return [values as Resolved<F>, operands];
}
