// First-order linear models: the mean of the weights, each shard counting by its rows.
// McDonald, Hall and Mann, "Distributed Training Strategies for the Structured Perceptron".
import type { LinearClassifier } from "../linear/linear-classifier.js";
import type { LogisticRegression } from "../linear/logistic-regression.js";
import type { PassiveAggressiveRegressor } from "../linear/passive-aggressive-regressor.js";
import { heap } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { Table } from "../wasm/table.js";
import { agreement, type Rule, shares } from "./common.js";

/** Calls `visit` for each head of the target to which a head of the shard adds, and with what factor. */
function matchHeads(
  target: LinearClassifier,
  shard: LinearClassifier,
  visit: (to: number, from: number, factor: number) => void,
): void {
  if (target.labels.count <= 2) {
    visit(0, 0, agreement(target, shard));
    return;
  }
  // A single head is split between its classes, as when a third class arrives.
  const isSingle = shard.labels.count <= 2;
  for (const [index, label] of shard.labels.classes.entries()) {
    visit(target.labels.indexOf(label), isSingle ? 0 : index, isSingle ? shard.labels.sign(index) / 2 : 1);
  }
}

function clear(table: Table): void {
  const start = table.ptr;
  heap.u8.fill(0, start, start + 8 * table.rows * table.stride);
}

export const averageHeads: Rule<LinearClassifier> = (target, shards) => {
  const { heads } = target.state;
  clear(heads);
  for (const [m, share] of shares(shards).entries()) {
    matchHeads(target, shards[m], (to, from, factor) =>
      core.addScaled(heads.row(to), share * factor, shards[m].state.heads.row(from), heads.columns),
    );
  }
};

/** The squared gradients add up, so that later steps are as small as after all the rows. */
export const averageLogistic: Rule<LogisticRegression> = (target, shards) => {
  averageHeads(target, shards);
  const { squares } = target.state;
  clear(squares);
  for (const shard of shards) {
    matchHeads(target, shard, (to, from) =>
      core.addScaled(squares.row(to), 1, shard.state.squares.row(from), squares.columns),
    );
  }
};

export const averageRegressors: Rule<PassiveAggressiveRegressor> = ({ state: { heads } }, shards) => {
  clear(heads);
  for (const [m, share] of shares(shards).entries()) {
    core.addScaled(heads.ptr, share, shards[m].state.heads.ptr, heads.columns);
  }
};
