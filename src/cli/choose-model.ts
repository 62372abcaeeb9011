// From --model, --set and --seed to a model.

import { readFileSync } from "node:fs";
import { catalog, create, type ModelSpec } from "../catalog.js";
import type { AnyLearner } from "../core/learner.js";
import type { Model } from "../core/model.js";
import { featureColumns, type Schema } from "../io/schema.js";
import { badUsage, type FlagValues, numberFlag } from "./command.js";
import { lagSpec } from "./forecasting.js";
import { asLearner } from "./model-file.js";

export const modelFlags = {
  model: {
    value: "NAME|SPEC.json",
    help: 'A name from "freshet models", or a file with { name, options } or an array of them',
  },
  set: { value: "OPTION=VALUE", repeats: true, help: "An option of the model; the value is JSON or plain text" },
  seed: { value: "N", help: "The seed of every random draw" },
} as const;

/** What the choice of a model depends on. */
export interface DataKind {
  /** Whether the rows are records, which need encoding. */
  readonly isTable: boolean;
  readonly task: "classify" | "regress";
  readonly schema?: Schema;
  /** The value of --lags. */
  readonly lags?: string | undefined;
}

/** Tells `RecordEncoder` which columns the reader found to be text and categories, so that it need not guess. */
export function encoderOptions(schema: Schema | undefined): { text: string[]; categorical: string[] } {
  const columns = schema ? featureColumns(schema) : [];
  const named = (wanted: string): string[] => columns.filter(({ type }) => type === wanted).map(({ name }) => name);
  return { text: named("text"), categorical: named("category") };
}

function parseValue(text: string): unknown {
  if (text.trim() !== "" && !Number.isNaN(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The options that --set gives. */
export function parseSettings(settings: readonly string[] = []): Record<string, unknown> {
  return Object.fromEntries(
    settings.map((setting) => {
      const cut = setting.indexOf("=");
      if (cut < 1) throw badUsage(`--set takes OPTION=VALUE, not "${setting}".`);
      return [setting.slice(0, cut), parseValue(setting.slice(cut + 1))];
    }),
  );
}

function isSpec(value: unknown): value is ModelSpec {
  return typeof value === "object" && value !== null && typeof Reflect.get(value, "name") === "string";
}

function readSpecs(path: string): ModelSpec[] {
  const specs: unknown[] = [parseValue(readFileSync(path, "utf8").trim())].flat();
  if (specs.length > 0 && specs.every(isSpec)) return specs;
  throw badUsage(`${path} must hold JSON: { "name": ..., "options": ... }, or an array of those for a pipeline.`);
}

/** Gives the seed to every model inside `value` that takes one. */
function seeded(value: unknown, seed: number): unknown {
  if (Array.isArray(value)) return value.map((item) => seeded(item, seed));
  if (!isSpec(value)) return value;
  const options = Object.fromEntries(
    Object.entries(value.options ?? {}).map(([key, item]) => [key, seeded(item, seed)]),
  );
  const takesSeed = catalog.some(({ name, options }) => name === value.name && "seed" in options);
  return { name: value.name, options: takesSeed ? { seed, ...options } : options };
}

/** The flags of `train` that bear on its default model. */
type Circumstances = { readonly weight?: string; readonly delay?: string };

function defaultSpec({ task }: DataKind, { weight, delay }: Circumstances): ModelSpec {
  // The automatic learners take no row weights, and with a delay the last target that they know is stale.
  if (weight !== undefined) return { name: task === "classify" ? "LogisticRegression" : "TargetScaler" };
  const options = Number(delay) > 0 ? { ordered: false } : {};
  return { name: task === "classify" ? "AutoClassifier" : "AutoRegressor", options };
}

/** The stages that a table needs in front of these models. */
function frontStages([first]: ModelSpec[], { isTable, schema, lags }: DataKind): ModelSpec[] {
  const takesRecords =
    ["RecordEncoder", "TextHasher", "Pipeline"].includes(first.name) || first.name.startsWith("Auto");
  const past = lags === undefined ? [] : [lagSpec(lags)];
  if (takesRecords && lags !== undefined && !first.name.startsWith("Auto"))
    throw badUsage("This model encodes its own records. Leave out --lags, and put LagFeatures after its encoder.");
  if (!isTable || (takesRecords && lags === undefined)) return past;
  const encoder = { name: "RecordEncoder", options: encoderOptions(schema) };
  const scales = takesRecords || (first.name.endsWith("Scaler") && first.name !== "TargetScaler");
  return scales ? [encoder, ...past] : [encoder, ...past, { name: "StandardScaler" }];
}

/** The whole model that the flags ask for, as JSON. */
export function chooseSpec(flags: FlagValues<typeof modelFlags> & Circumstances, data: DataKind): ModelSpec {
  const { model } = flags;
  const specs =
    model === undefined ? [defaultSpec(data, flags)] : /\.json$/i.test(model) ? readSpecs(model) : [{ name: model }];
  const stages = [...frontStages(specs, data), ...specs.slice(0, -1)];
  const last = specs[specs.length - 1];
  const known = last.name.startsWith("Auto") ? encoderOptions(data.schema) : {};
  const learner = { name: last.name, options: { ...known, ...last.options, ...parseSettings(flags.set) } };
  asLearner(create<Model>(learner.name, learner.options));
  const whole = stages.length > 0 ? { name: "Pipeline", options: { stages, model: learner } } : learner;
  return withSettings(whole, { seed: flags.seed });
}

/** A model with the options of --set and the seed of --seed. */
export function withSettings({ name, options }: ModelSpec, flags: FlagValues<typeof modelFlags>): ModelSpec {
  const spec = { name, options: { ...options, ...parseSettings(flags.set) } };
  const seed = numberFlag("seed", flags.seed, 0, Number.MAX_SAFE_INTEGER);
  return seed === undefined ? spec : (seeded(spec, seed) as ModelSpec);
}

/** The task that a named model settles, so that it need not be guessed from the data. */
export function taskOfModel(flags: FlagValues<typeof modelFlags>): DataKind["task"] | undefined {
  if (flags.model === undefined) return undefined;
  return chooseModel(flags, { isTable: false, task: "classify" }).isClassifier ? "classify" : "regress";
}

export function chooseModel(flags: FlagValues<typeof modelFlags>, data: DataKind): AnyLearner {
  const { name, options } = chooseSpec(flags, data);
  return asLearner(create<Model>(name, options));
}
