// What AutoClassifier and AutoRegressor share: their options, and how they take records and rows alike.
import { flag, number, seed } from "../core/options.js";
import type { Row } from "../core/row.js";
import { DataError } from "../errors.js";
import { keyOptions, type RecordEncoder } from "../preprocessing/record-encoder.js";

export const autoOptions = {
  effort: number(
    1,
    "a number from 0.125 to 8",
    (n) => n >= 0.125 && n <= 8,
    "Trades time and memory for accuracy. It scales the window of 4,096 rows, the forest and the kernel model.",
  ),
  ordered: flag(
    true,
    "Let the latest targets bear on a prediction, if that helps. Turn it off when targets arrive late.",
  ),
  seed: seed(),
  ...keyOptions,
};

/** Throws if a model that has learnt `rows` rows learnt them in the other form, whose columns would mean other things. */
export function requireSameForm(owner: string, encoder: RecordEncoder, rows: number, row: Row): void {
  const learntRecords = encoder.rows > 0;
  if (rows === 0 || learntRecords === (row.record !== undefined)) return;
  const [learnt, given] = learntRecords ? ["records", "a row of numbers"] : ["rows of numbers", "a record"];
  throw new DataError("INVALID_ROW", `${owner} has learnt ${learnt}, but this is ${given}. Keep to one form.`);
}

/** An admitted record as a row, or a row as it is. */
export function encoded(encoder: RecordEncoder, row: Row, learning: boolean): Row {
  if (row.record === undefined) return row;
  if (learning) encoder.learnRow(row, undefined);
  return encoder.transformRow(row);
}
