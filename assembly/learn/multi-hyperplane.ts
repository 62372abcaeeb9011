// Djuric, "Big Data Algorithms for Visualization and Supervised Learning", Algorithms 4 to 6.
//
// After t steps each hyperplane is a signed sum of rows over lambda * t, so only the sums are kept. An example is four
// int32 values: a row's values, indices and count, and its class.
import { add, at, get, getInt, set, setInt } from "../math/access";
import { uniform } from "../math/random";
import { addToHyperplane, bestOfClasses, copyHyperplane, scoreHyperplanes } from "./hyperplanes";

// The book: four settings, the chance of a copy, three counters, and then the number of hyperplanes of each class.
const LAMBDA = 0;
const BIAS = 1;
const BUDGET = 2;
const COPY_DECAY = 3;
const COPY_CHANCE = 4;
const COUNT = 5;
const BORN = 6;
const STEPS = 7;
const SIZES = 8;

/** The index of the hyperplane with this identity, or -1 if it was pruned. Identities ascend. */
function find(identities: usize, count: i32, identity: f64): i32 {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (get(identities, middle) < identity) low = middle + 1;
    else high = middle;
  }
  return low < count && get(identities, low) === identity ? low : -1;
}

/** Gives a class a copy of the hyperplane `from`, or with -1 one of zeros, and returns its index. */
function append(book: usize, table: usize, history: usize, stride: i32, lines: i32, owner: i32, from: i32): i32 {
  const index = <i32>get(book, COUNT);
  copyHyperplane(table, stride, lines, index, from);
  if (history) copyHyperplane(history, stride, lines, index, from);
  set(table, index, owner);
  set(table, stride + index, get(book, BORN));
  add(book, COUNT, 1);
  add(book, BORN, 1);
  add(book, SIZES + owner, 1);
  return index;
}

/**
 * Learns the examples from turn `start` up to `end`, in the given `order` unless that is 0. It returns the turn at which
 * it stopped, which is early if the tables have no `room` for three more hyperplanes. `history` is 0 without an average,
 * and `ties` 0 if rows choose their hyperplanes. `work` holds 2 * classes + room + 8 values.
 */
export function learnHyperplanes(
  book: usize,
  table: usize,
  history: usize,
  stride: i32,
  lines: i32,
  room: i32,
  classes: i32,
  random: usize,
  work: usize,
  examples: usize,
  order: usize,
  ties: usize,
  start: i32,
  end: i32,
): i32 {
  const best = work;
  const winners = at(work, classes);
  const scores = at(work, 2 * classes);
  const bias = get(book, BIAS);
  for (let turn = start; turn < end; turn++) {
    const planes = <i32>get(book, COUNT);
    if (planes + 3 > room) return turn;
    const i = order ? getInt(order, turn) : turn;
    const values = <usize>getInt(examples, 4 * i);
    const indices = <usize>getInt(examples, 4 * i + 1);
    const count = getInt(examples, 4 * i + 2);
    const target = getInt(examples, 4 * i + 3);
    scoreHyperplanes(scores, table, stride, planes, bias, values, indices, count);
    bestOfClasses(best, winners, classes, scores, table, planes);
    let rival = -1;
    for (let c = 0; c < classes; c++) {
      // A class below its budget also offers a spare hyperplane of zeros.
      if (get(book, SIZES + c) < get(book, BUDGET) && get(best, c) < 0) {
        set(best, c, 0);
        setInt(winners, c, -1);
      }
      if (c !== target && (rival < 0 || get(best, c) > get(best, rival))) rival = c;
    }
    const tied = ties ? find(at(table, stride), planes, get(ties, i)) : -1;
    const lead = (tied < 0 ? get(best, target) : get(scores, tied)) - (rival < 0 ? 0 : get(best, rival));
    const steps = get(book, STEPS);
    set(book, STEPS, steps + 1);
    if (lead >= get(book, LAMBDA) * max(steps, 1)) continue;
    const own = tied < 0 ? getInt(winners, target) : tied;
    const chance = get(book, COPY_CHANCE);
    if (own >= 0 && chance > 0 && get(book, SIZES + target) < get(book, BUDGET) && uniform(random) < chance) {
      append(book, table, history, stride, lines, target, own);
      set(book, COPY_CHANCE, chance * get(book, COPY_DECAY));
    }
    for (let side = 0; side < (rival < 0 ? 1 : 2); side++) {
      const chosen = side ? getInt(winners, rival) : own;
      const plane = chosen < 0 ? append(book, table, history, stride, lines, side ? rival : target, -1) : chosen;
      const sign: f64 = side ? -1 : 1;
      addToHyperplane(table, stride, plane, sign, bias, values, indices, count);
      if (history)
        addToHyperplane(history, stride, plane, (-sign * steps * (steps + 1)) / 2, bias, values, indices, count);
    }
  }
  return end;
}

/** Writes the identity of each example's best hyperplane in its class, or -1, and returns how many changed. */
export function tieExamples(
  ties: usize,
  book: usize,
  table: usize,
  stride: i32,
  classes: i32,
  work: usize,
  examples: usize,
  n: i32,
): i32 {
  const planes = <i32>get(book, COUNT);
  const scores = at(work, 2 * classes);
  let changes = 0;
  for (let i = 0; i < n; i++) {
    const example = examples + ((<usize>i) << 4);
    scoreHyperplanes(
      scores,
      table,
      stride,
      planes,
      get(book, BIAS),
      getInt(example, 0),
      getInt(example, 1),
      getInt(example, 2),
    );
    bestOfClasses(work, at(work, classes), classes, scores, table, planes);
    const winner = getInt(at(work, classes), getInt(example, 3));
    const identity = winner < 0 ? -1 : get(table, stride + winner);
    changes += <i32>(identity !== get(ties, i));
    set(ties, i, identity);
  }
  return changes;
}
