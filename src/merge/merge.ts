import { Chain } from "../core/chain.js";
import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { Model } from "../core/model.js";
import { Pipeline } from "../core/pipeline.js";
import { RowModel } from "../core/row-model.js";
import type { AnyTransformer } from "../core/transformer.js";
import { describe, UsageError } from "../errors.js";
import type { ClassBalancedProximalSvmClassifier } from "../imbalance/class-balanced-proximal-svm-classifier.js";
import type { OneVsRest } from "../linear/one-vs-rest.js";
import type { PassiveAggressiveRegressor } from "../linear/passive-aggressive-regressor.js";
import type { TargetScaler } from "../linear/target-scaler.js";
import { call, read, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { mergeArow } from "./arow.js";
import { averageHeads, averageLogistic, averageRegressors } from "./averaging.js";
import { addCounts, cannotMerge, commonWidth, isSame, type Rule, uniteLabels, widen } from "./common.js";
import { mergeLeastSquares } from "./least-squares.js";
import { mergeClassificationMetrics, mergeRegressionMetrics } from "./metrics.js";
import { addMoments, mergeRanges, mergeStandardScalers } from "./scalers.js";

/** Each class's member is the merger of those of the shards that met the class. */
const mergeOneVsRest: Rule<OneVsRest> = (target, shards) => {
  const membersFor = (label: Label) =>
    shards.flatMap((shard) => shard.state.members[shard.labels.indexOf(label)] ?? []);
  target.state.members = target.classes.map((label) => merge(membersFor(label)));
};

/** Each shard's weights are in its own units of the target, and are brought into the common ones first. */
const mergeTargetScalers: Rule<TargetScaler> = ({ state }, shards) => {
  for (const shard of shards.slice(1)) addMoments(state.moments, shard.state.moments);
  const deviation = Math.sqrt(state.moments.variance(0)) || 1;
  const converted = shards.map(({ state: { model, moments } }) => {
    const inner = model.clone() as PassiveAggressiveRegressor;
    const { ptr, columns } = inner.state.heads;
    core.scale(ptr, Math.sqrt(moments.variance(0)) / deviation, ptr, columns);
    write(ptr, 0, read(ptr, 0) + (moments.mean(0) - state.moments.mean(0)) / deviation);
    return inner;
  });
  state.model = merge(converted);
};

const mergeProximal: Rule<ClassBalancedProximalSvmClassifier> = (target, shards) => target.absorb(shards.slice(1));

// Rules are found by name, so that merging brings no model class into a bundle.
const RULES: { readonly [name: string]: Rule<never> | undefined } = {
  ArowClassifier: mergeArow,
  RecursiveLeastSquares: mergeLeastSquares,
  ClassBalancedProximalSvmClassifier: mergeProximal,
  LogisticRegression: averageLogistic,
  Perceptron: averageHeads,
  PassiveAggressiveClassifier: averageHeads,
  PassiveAggressiveRegressor: averageRegressors,
  OneVsRest: mergeOneVsRest,
  TargetScaler: mergeTargetScalers,
  StandardScaler: mergeStandardScalers,
  MinMaxScaler: mergeRanges,
  ClassificationMetrics: mergeClassificationMetrics,
  RegressionMetrics: mergeRegressionMetrics,
};

/** Throws unless models like this one can be merged, trained or not. */
export function requireMergeable(model: Model): void {
  const refuse = (reason: string) => cannotMerge(`${model.name} cannot be merged${reason}.`, UsageError);
  if (model instanceof Pipeline) {
    requireMergeable(model.learner);
    return;
  }
  const known = Object.keys(RULES);
  if (!known.includes(model.name)) throw refuse(`. These can, alone or in a pipeline: ${known.join(", ")}`);
  const {
    window,
    forgetting = 1,
    model: inner,
  } = model.options as { window?: number; forgetting?: number; model?: Model };
  if (window !== undefined || forgetting < 1) {
    throw refuse(` with the option "${window ? "window" : "forgetting"}", since shards have no order in time`);
  }
  if (!inner) return;
  const isAffine = inner.name === "PassiveAggressiveRegressor" && Reflect.get(inner.options, "intercept");
  if (model.name === "TargetScaler" && !isAffine) {
    throw refuse(" unless it holds a PassiveAggressiveRegressor with an intercept. Leave it out");
  }
  requireMergeable(inner);
}

/** All that decides what a stage does to a row. */
function effectOf(stage: AnyTransformer): unknown {
  if (stage instanceof Chain) return stage.stages.map(effectOf);
  return [stage.name, stage.options, stage.state, Reflect.get(stage, "intake") === "dense" && stage.width];
}

function mergePipelines(models: readonly Pipeline[]): Pipeline {
  const trained = models.filter((model) => model.rows > 0);
  const first = trained[0] ?? models[0];
  const remedy = "Fit the stages on a prefix of the data, freeze() them, and give each shard a clone.";
  for (const model of trained) {
    if (model.state.rows.length > 0) throw cannotMerge(`A pipeline is still in its warm-up. ${remedy}`);
    const longer = model.stages.length > first.stages.length ? model : first;
    const odd = longer.stages.find(
      (_, i) => !model.stages[i] || !first.stages[i] || !isSame(effectOf(model.stages[i]), effectOf(first.stages[i])),
    );
    if (!odd) continue;
    const place = `The ${odd.name} of model ${models.indexOf(model)} differs from that of model ${models.indexOf(first)}`;
    throw cannotMerge(`${place}, so their weights mean different things. ${remedy}`);
  }
  const stages = first.options.stages.map((stage) => stage.clone());
  const merged = new Pipeline({ stages, model: merge(models.map((model) => model.learner)) });
  merged.fileSchema = first.fileSchema;
  return merged;
}

function requireAlike(models: readonly Model[]): void {
  if (!Array.isArray(models) || models.length === 0 || !models.every((model) => model instanceof Model)) {
    throw cannotMerge(`merge takes an array of one or more models, not ${describe(models)}.`, UsageError);
  }
  const [first] = models;
  for (const [index, { name, options }] of models.entries()) {
    if (name !== first.name) throw cannotMerge(`Model ${index} is a ${name}, but model 0 is a ${first.name}.`);
    const targets = [first, models[index]].map(({ fileSchema }) => fileSchema && Reflect.get(fileSchema, "target"));
    if (targets.every(Boolean) && targets[0] !== targets[1]) {
      throw cannotMerge(
        `Model ${index} predicts ${describe(targets[1])}, but model 0 predicts ${describe(targets[0])}.`,
      );
    }
    if (first instanceof Pipeline) continue;
    const odd = Object.keys(options).find((key) => !isSame(Reflect.get(options, key), Reflect.get(first.options, key)));
    if (odd)
      throw cannotMerge(
        `The option "${odd}" differs between model 0 and model ${index}. Give every shard the same options.`,
      );
  }
}

/**
 * One model from several that learnt different rows, each from scratch; they are left as they are. Scalers, ridge
 * regression, proximal SVMs and metrics merge exactly, AROW by the rule of AROW-MapReduce, and first-order linear models
 * by a mean weighted by rows. Pipelines must share their stages. Anything else is refused. A full covariance costs the
 * cube of the width for each model.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning", chapter 6.
 *
 * @example
 * ```js
 * import { ArowClassifier, merge } from "freshet-ml";
 * const here = new ArowClassifier().fit([[1, 0], [0, 1]], ["ham", "spam"]);
 * const there = new ArowClassifier().fit([[0, 2], [2, 0]], ["spam", "ham"]);
 * merge([here, there]).predict([0, 3]); // "spam"
 * ```
 */
export function merge<M extends Model>(models: readonly M[]): M {
  requireAlike(models);
  requireMergeable(models[0]);
  if (models[0] instanceof Pipeline) return mergePipelines(models as readonly Model[] as Pipeline[]) as Model as M;
  let shards: Model[] = models.filter((model) => (Reflect.get(model, "rows") as number) > 0);
  const target = (shards[0] ?? models[0]).clone();
  if (shards.length < 2) return target as M;
  call(() => {
    if (target instanceof RowModel) {
      const width = commonWidth(shards as RowModel[]);
      shards = (shards as RowModel[]).map((shard) => (shard.width < width ? shard.clone() : shard));
      for (const model of [target, ...shards]) widen(model as RowModel, width);
      if (target instanceof Classifier) uniteLabels(target, shards as Classifier[]);
    }
    (RULES[target.name] as Rule<Model>)(target, shards);
    if (target instanceof RowModel) addCounts(target, shards as RowModel[]);
  });
  return target as M;
}
