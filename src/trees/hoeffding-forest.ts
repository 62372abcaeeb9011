import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { fraction, integer, nonNegative, type Resolved, seed } from "../core/options.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { RowWindow } from "../neighbors/row-window.js";
import { bentOf, keep, WINDOW_REMEDY, widen, windowOption } from "../neighbors/windowed.js";
import { read, scratch } from "../wasm/memory.js";
import { tree } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Forest } from "./forest.js";

const options = {
  members: integer(20, 1, 1000, "The number of trees."),
  window: windowOption(4096, 1 << 20),
  splitRisk: fraction(
    0.9,
    "(0, 1]",
    "The risk allowed in the Hoeffding bound. Smaller values split later, and suit noisy targets.",
  ),
  smoothing: nonNegative(
    0.5,
    "How many rows' worth of its parent's estimate each node takes. Raise it for noisy targets.",
  ),
  seed: seed(),
};

const citation =
  'Manapragada, Webb and Salehi, "Extremely Fast Decision Tree"; Geurts, Ernst and Wehenkel, "Extremely Randomized Trees"';

interface Grove {
  window: RowWindow;
  forest: Forest;
}

function groveOf(settings: Resolved<typeof options>): Grove {
  const window = new RowWindow(settings.window);
  return { window, forest: new Forest(window, settings) };
}

function groveBytes({ members, window }: Resolved<typeof options>, width: number, classes: number): number {
  return RowWindow.bytesFor(window, width) + Forest.bytesFor(members, window, classes);
}

function teach({ window, forest }: Grove, row: Row, target: number, classes: number): void {
  const bent = keep(window, row, target, classes);
  if (bent) forest.learn(bent, classes);
  else forest.plant(classes);
}

/**
 * A forest that grows row by row. A leaf draws a few random splits, judges them on its rows among the latest `window`,
 * and takes the best once that beats not splitting by the Hoeffding bound. The trees are grown anew in turn, and so
 * follow drift. It needs no scaling. A row costs about `members` times the depth of a tree.
 *
 * Manapragada, Webb and Salehi, "Extremely Fast Decision Tree"; Geurts, Ernst and Wehenkel, "Extremely Randomized Trees".
 *
 * @example
 * ```js
 * import { HoeffdingForestClassifier } from "freshet-ml";
 * const model = new HoeffdingForestClassifier();
 * for (let age = 0; age < 90; age++) model.learn([age], age >= 18 && age < 65);
 * model.predict([40]); // true
 * ```
 */
export class HoeffdingForestClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "HoeffdingForestClassifier",
    task: "multiclass",
    summary: "A forest of randomised trees that grow row by row and follow drift.",
    citation,
    options,
  };

  readonly state = groveOf(this.options);
  override readonly probabilistic = true;
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = WINDOW_REMEDY;
  private readonly smoothings = Vector.of([this.options.smoothing]);

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return groveBytes(this.options, width, classes);
  }

  protected override resize(width: number): void {
    widen(this.state.window, width);
  }

  protected override resizeClasses(count: number): void {
    this.state.forest.resizeClasses(count);
  }

  protected override update(row: Row, label: number): void {
    teach(this.state, row, label, this.labels.count);
  }

  protected margins(row: Row, out: number): void {
    const { window, forest } = this.state;
    const classes = this.labels.count;
    forest.consult(out, bentOf(window, row), classes, this.smoothings);
    tree.logShares(out, classes, 0.01 / classes);
  }
}

/**
 * `HoeffdingForestClassifier` for numbers: splits lower the squared error, and the trees' means are averaged.
 *
 * Manapragada, Webb and Salehi, "Extremely Fast Decision Tree"; Geurts, Ernst and Wehenkel, "Extremely Randomized Trees".
 *
 * @example
 * ```js
 * import { HoeffdingForestRegressor } from "freshet-ml";
 * const model = new HoeffdingForestRegressor();
 * for (let age = 0; age < 90; age++) model.learn([age], age < 18 ? 5 : 12);
 * model.predict([40]); // about 12
 * ```
 */
export class HoeffdingForestRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "HoeffdingForestRegressor",
    task: "regression",
    summary: "A forest of randomised regression trees that grow row by row and follow drift.",
    citation,
    options,
  };

  readonly state = groveOf(this.options);
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = WINDOW_REMEDY;
  private readonly smoothings = Vector.of([this.options.smoothing]);

  protected override bytesFor(width: number): number {
    return groveBytes(this.options, width, 0);
  }

  protected override resize(width: number): void {
    widen(this.state.window, width);
  }

  protected override update(row: Row, target: number): void {
    teach(this.state, row, target, 0);
  }

  protected mean(row: Row): number {
    const { window, forest } = this.state;
    const out = scratch(1);
    forest.consult(out, bentOf(window, row), 0, this.smoothings);
    return read(out, 0);
  }
}
