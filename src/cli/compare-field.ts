// Which models `compare` runs on a file.
import { catalog } from "../catalog.js";
import type { ExampleFile } from "../io/examples.js";
import { featureColumns } from "../io/schema.js";

/** A model as `train` would be told of it, and about how many times the cost of a linear model it has. */
export interface Entrant {
  readonly label: string;
  readonly model: string;
  readonly set: string[];
  readonly cost: number;
}

/** Beyond this many columns, a model that works on dense rows is too slow to be worth running. */
const WIDE = 1000;

/** A name, its cost, and its options on wide rows; without those it does not run on them. */
type Listing = [name: string, cost: number, wide?: Record<string, unknown>];

const DIAGONAL = { covariance: "diagonal" };

const CLASSIFIERS: Listing[] = [
  ["AutoClassifier", 12, {}],
  ["HoeffdingForestClassifier", 6],
  ["NearestNeighborsClassifier", 3],
  ["BudgetedKernelSvm", 3],
  ["WeightedOnlineSequentialElmClassifier", 3],
  ["DualSpaceSgdClassifier", 3],
  ["GrowingMultiHyperplaneClassifier", 2],
  ["ClassBalancedProximalSvmClassifier", 2],
  ["ArowClassifier", 1, DIAGONAL],
  ["BayesianGeneralizedPassiveAggressiveClassifier", 1, DIAGONAL],
  ["ConfidenceWeightedClassifier", 1, DIAGONAL],
  ["LogisticRegression", 1, {}],
  ["PassiveAggressiveClassifier", 1, {}],
  ["Perceptron", 1, {}],
];

const REGRESSORS: Listing[] = [
  ["AutoRegressor", 12, {}],
  ["HoeffdingForestRegressor", 6],
  ["RandomFeatureMultiKernelRegressor", 6],
  ["NearestNeighborsRegressor", 3],
  ["RecursiveLeastSquares", 1],
  ["AdaptiveKalmanRegressor", 1],
  ["BayesianPassiveAggressiveRegressor", 1, DIAGONAL],
  ["PassiveAggressiveRegressor", 1, {}],
];

/** These need a target of about unit size, and so run inside `TargetScaler`. */
const NEEDS_SCALED_TARGET = /PassiveAggressiveRegressor|MultiKernelRegressor|KalmanRegressor/;

function entrantOf(name: string, cost: number, options: Record<string, unknown>): Entrant {
  const set = Object.entries(options).map(([key, value]) => `${key}=${value}`);
  const label = [name, ...set].join(" ");
  if (!NEEDS_SCALED_TARGET.test(name)) return { label, model: name, set, cost };
  const inner = JSON.stringify(set.length > 0 ? { name, options } : { name });
  return { label: `${label} (scaled target)`, model: "TargetScaler", set: [`model=${inner}`], cost };
}

/** The models that suit the file's task, its number of classes and its width. */
export function suitableEntrants({ task, classes, schema }: ExampleFile): Entrant[] {
  const columns = featureColumns(schema);
  const isWide = (schema.width ?? columns.length) > WIDE || columns.some(({ type }) => type === "text");
  const takesClasses = (name: string): boolean =>
    classes.length <= 2 || catalog.some((entry) => entry.name === name && entry.task !== "binary");
  return (task === "classify" ? CLASSIFIERS : REGRESSORS)
    .filter(([name, , wide]) => takesClasses(name) && (wide || !isWide))
    .map(([name, cost, wide]) => entrantOf(name, cost, (isWide && wide) || {}));
}
