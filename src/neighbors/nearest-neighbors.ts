import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { choice, integer, type Resolved } from "../core/options.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { heap, read, scratch } from "../wasm/memory.js";
import { tree } from "../wasm/modules.js";
import { Neighborhood } from "./neighborhood.js";
import { RowWindow } from "./row-window.js";
import { bentOf, keep, WINDOW_REMEDY, widen, windowOption } from "./windowed.js";

const options = {
  neighbors: integer(10, 1, 1000, "How many of the nearest rows vote."),
  window: windowOption(2048, 1 << 22),
  weighting: choice(["distance", "uniform"], "Whether nearer rows count for more."),
};

const citation = 'Cover and Hart, "Nearest Neighbor Pattern Classification"';

function filled(count: number, value: number): number {
  const pointer = scratch(count);
  heap.f64.fill(value, pointer >> 3, (pointer >> 3) + count);
  return pointer;
}

/** Writes the share of each class among a row's neighbours, or with no `classes` their mean target. */
function poll(out: number, window: RowWindow, row: Row, classes: number, settings: Resolved<typeof options>): void {
  const near = new Neighborhood(window);
  near.measure(bentOf(window, row), filled(window.width, 1));
  near.select(settings.neighbors, window.size);
  near.vote(out, classes, settings.weighting === "distance" ? near.shares(0.1) : filled(near.count, 1 / near.count));
}

/**
 * A vote among the nearest of the latest rows. It scales each column itself, in a way that bears heavy tails. Learning
 * costs the width, and predicting the width times the window.
 *
 * Cover and Hart, "Nearest Neighbor Pattern Classification".
 *
 * @example
 * ```js
 * import { NearestNeighborsClassifier } from "freshet-ml";
 * const model = new NearestNeighborsClassifier({ neighbors: 1 });
 * model.learnMany([[0, 0], [1, 1], [0, 1], [1, 0]], ["same", "same", "other", "other"]);
 * model.predict([0.9, 0.1]); // "other"
 * ```
 */
export class NearestNeighborsClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "NearestNeighborsClassifier",
    task: "multiclass",
    summary: "A vote among the nearest of the latest rows.",
    citation,
    options,
  };

  readonly state = { window: new RowWindow(this.options.window) };
  override readonly probabilistic = true;
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = WINDOW_REMEDY;

  protected override bytesFor(width: number): number {
    return RowWindow.bytesFor(this.options.window, width);
  }

  protected override resize(width: number): void {
    widen(this.state.window, width);
  }

  protected override update(row: Row, label: number): void {
    keep(this.state.window, row, label, this.labels.count);
  }

  protected margins(row: Row, out: number): void {
    const classes = this.labels.count;
    poll(out, this.state.window, row, classes, this.options);
    tree.logShares(out, classes, 0.4 / (this.options.neighbors * classes));
  }
}

/**
 * The mean target of the nearest of the latest rows. It scales each column itself, in a way that bears heavy tails.
 * Learning costs the width, and predicting the width times the window.
 *
 * Cover and Hart, "Nearest Neighbor Pattern Classification".
 *
 * @example
 * ```js
 * import { NearestNeighborsRegressor } from "freshet-ml";
 * const model = new NearestNeighborsRegressor({ neighbors: 2, weighting: "uniform" });
 * model.learnMany([[1], [2], [9]], [10, 20, 90]);
 * model.predict([1.4]); // 15
 * ```
 */
export class NearestNeighborsRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "NearestNeighborsRegressor",
    task: "regression",
    summary: "The mean target of the nearest of the latest rows.",
    citation,
    options,
  };

  readonly state = { window: new RowWindow(this.options.window) };
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = WINDOW_REMEDY;

  protected override bytesFor(width: number): number {
    return RowWindow.bytesFor(this.options.window, width);
  }

  protected override resize(width: number): void {
    widen(this.state.window, width);
  }

  protected override update(row: Row, target: number): void {
    keep(this.state.window, row, target, 0);
  }

  protected mean(row: Row): number {
    const out = scratch(1);
    poll(out, this.state.window, row, 0, this.options);
    return read(out, 0);
  }
}
