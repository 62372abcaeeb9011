// What every rule needs: the refusal, the shards' weights, and the bookkeeping that all learners share.
import type { Classifier } from "../core/classifier.js";
import { encodeSnapshot } from "../core/format.js";
import type { Guard } from "../core/guard.js";
import type { Model } from "../core/model.js";
import type { RowModel } from "../core/row-model.js";
import { capture } from "../core/snapshot.js";
import { DataError, FreshetError, type UsageError } from "../errors.js";

/**
 * Writes the merger of two or more trained shards to `target`, which starts as a copy of the first. For models that
 * take rows, the target and the shards all have one width, and the target has every label.
 */
export type Rule<M> = (target: M, shards: readonly M[]) => void;

export function cannotMerge(message: string, kind: typeof DataError | typeof UsageError = DataError): FreshetError {
  return new kind("CANNOT_MERGE", message);
}

export function total<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((sum, item) => sum + of(item), 0);
}

/** Each shard's share of the rows. */
export function shares(shards: readonly { readonly rows: number }[]): number[] {
  const rows = total(shards, (shard) => shard.rows);
  return shards.map((shard) => shard.rows / rows);
}

/** Whether two values, of the kinds that a model's state or options may hold, are the same bit for bit. */
export function isSame(a: unknown, b: unknown): boolean {
  const [left, right] = [a, b].map((value) => encodeSnapshot(capture(value)));
  return left.length === right.length && left.every((byte, i) => byte === right[i]);
}

/** The parts that the base classes of a model keep. */
interface Shared {
  shape: { state: { width: number; denseWidth: number; rows: number } };
  guard: Guard;
  targetGuard?: Guard;
}

const sharedOf = (model: Model): Shared => model.savedState() as unknown as Shared;

/** Grows a model as a wider row would. */
export function widen(model: RowModel, width: number): void {
  if (sharedOf(model).shape.state.width < width) Reflect.get(model, "growTo").call(model, width);
}

/** The width that all the shards can take, or a refusal if their dense rows differ. */
export function commonWidth(shards: readonly RowModel[]): number {
  const shapes = shards.map((shard) => sharedOf(shard).shape.state);
  const dense = [...new Set(shapes.map(({ denseWidth }) => denseWidth).filter((width) => width >= 0))];
  if (dense.length > 1 && !shards[0].rowsMayGrow) {
    throw cannotMerge(
      `The models learnt rows of widths ${dense.join(" and ")}. Train every shard on the same columns.`,
    );
  }
  return shapes.reduce((most, { width }) => Math.max(most, width), -1);
}

/** Gives the target the labels of the shards, in the order in which they first appear. */
export function uniteLabels(target: Classifier, shards: readonly Classifier[]): void {
  for (const label of new Set(shards.flatMap((shard) => shard.classes))) {
    try {
      target.admitTarget(label);
    } catch (error) {
      throw error instanceof FreshetError ? cannotMerge(`The models' labels do not agree. ${error.message}`) : error;
    }
    target.acceptTarget(label);
  }
}

/** +1 if a shard of at most two classes trained on the same signs as the target, and -1 if on the opposite ones. */
export function agreement(target: Classifier, shard: Classifier): number {
  return shard.labels.sign(0) * target.labels.sign(target.labels.indexOf(shard.labels.classes[0]));
}

/** Gives the target the shards' count of rows, and what their outlier guards have seen. */
export function addCounts(target: RowModel, shards: readonly RowModel[]): void {
  const into = sharedOf(target);
  const parts = shards.map(sharedOf);
  into.shape.state.rows = total(parts, ({ shape }) => shape.state.rows);
  into.shape.state.denseWidth = parts.reduce((most, { shape }) => Math.max(most, shape.state.denseWidth), -1);
  for (const key of ["guard", "targetGuard"] as const) {
    const guard = into[key];
    const guards = parts.flatMap((part) => part[key]?.state ?? []);
    if (!guard) continue;
    guard.state.peak = guards.reduce((most, { peak }) => Math.max(most, peak), 0);
    guard.state.passed = total(guards, ({ passed }) => passed);
    guard.state.stopped = total(guards, ({ stopped }) => stopped);
    guard.state.streak = guard.state.lastSuspect = 0;
  }
}
