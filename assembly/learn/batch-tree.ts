// A tree for two classes and numeric columns, after Quinlan, "C4.5: Programs for Machine Learning" and "Improved Use of
// Continuous Attributes in C4.5".
//
// A node is 16 bytes: its column as int32 (-1 in a leaf), the distance in bytes to its right child, and a float64 that
// is the threshold, or a leaf's share of the rare class. The left child follows it.
//
// The columns are sorted once for all the trees of a sample. A tree filters those orders into lists of the rows that it
// drew, and each split partitions the lists stably, so that no node sorts.
import { add, at, get, getInt, set, setInt } from "../math/access";

const DEEPEST = 60;

// What stays the same throughout one tree.
let values: usize = 0;
let rows = 0;
let draws: usize = 0;
let entropy: usize = 0;
let columns: usize = 0;
let columnCount = 0;
let lists: usize = 0;
let spare: usize = 0;
let candidates: usize = 0;
let next: usize = 0;

/** Writes k log2(k) for each k below n. */
export function tabulateEntropy(table: usize, n: i32): void {
  for (let k = 0; k < n; k++) set(table, k, k > 0 ? (<f64>k * Math.log(k)) / Math.LN2 : 0);
}

// @inline
function listOf(slot: i32): usize {
  return lists + ((<usize>(slot * rows)) << 2);
}

// @inline
function bits(part: i32, whole: i32): f64 {
  return get(entropy, whole) - get(entropy, part) - get(entropy, whole - part);
}

/** The upper limit, at confidence 0.25, on the mistakes of a leaf. */
function pessimisticErrors(errors: f64, n: f64): f64 {
  if (errors === 0) return n * (1 - Math.exp(-1.3862943611198906 / n));
  const z = 0.6744897501960817;
  const f = (errors + 0.5) / n;
  return (n * (f + (z * z) / (2 * n) + z * sqrt((f - f * f) / n + (z * z) / (4 * n * n)))) / (1 + (z * z) / n);
}

/** Writes a column's best cut as its gain, its gain ratio and the place in its list of the first row on the right. */
function scanColumn(slot: i32, start: i32, end: i32, total: i32, rare: i32): void {
  const list = listOf(slot);
  const column = at(values, getInt(columns, slot) * rows);
  const least = max(2, min(25, (total + 19) / 20));
  let best = Infinity;
  let bestPlace = 0;
  let bestLeft = 0;
  let cuts = 0;
  let left = 0;
  let leftRare = 0;
  let last: f64 = 0;
  for (let i = start; left <= total - least && i < end; i++) {
    const row = getInt(list, i);
    const value = get(column, row);
    if (left >= least && value > last) {
      cuts++;
      const rest = bits(leftRare, left) + bits(rare - leftRare, total - left);
      if (rest < best) {
        best = rest;
        bestPlace = i;
        bestLeft = left;
      }
    }
    last = value;
    const drawn = getInt(draws, row);
    left += abs(drawn);
    leftRare += max(drawn, 0);
  }
  const gain = cuts > 0 ? bits(rare, total) - best - Math.log(cuts) / Math.LN2 : 0;
  set(candidates, 3 * slot, gain / <f64>total);
  set(candidates, 3 * slot + 1, gain / bits(bestLeft, total));
  set(candidates, 3 * slot + 2, bestPlace);
}

/** The slot with the best gain ratio among those of at least average gain, or -1. */
function chooseColumn(start: i32, end: i32, total: i32, rare: i32): i32 {
  let sum: f64 = 0;
  let useful: f64 = 0;
  for (let slot = 0; slot < columnCount; slot++) {
    scanColumn(slot, start, end, total, rare);
    if (get(candidates, 3 * slot) <= 1e-12) continue;
    sum += get(candidates, 3 * slot);
    useful++;
  }
  let chosen = -1;
  for (let slot = 0; slot < columnCount; slot++) {
    if (!(get(candidates, 3 * slot) > max(1e-12, sum / useful - 1e-3))) continue;
    if (chosen < 0 || get(candidates, 3 * slot + 1) > get(candidates, 3 * chosen + 1)) chosen = slot;
  }
  return chosen;
}

function partition(list: usize, start: i32, end: i32, column: usize, threshold: f64): void {
  let moved = 0;
  for (let i = start; i < end; i++) {
    const row = getInt(list, i);
    const right = <i32>(get(column, row) > threshold);
    setInt(list, i - moved, row);
    setInt(spare, moved, row);
    moved += right;
  }
  memory.copy(list + ((<usize>(end - moved)) << 2), spare, (<usize>moved) << 2);
}

/** Grows and prunes the subtree for a stretch of the lists, and returns its pessimistic number of mistakes. */
function grow(start: i32, end: i32, depth: i32): f64 {
  const node = next;
  let total = 0;
  let rare = 0;
  for (let i = start; i < end; i++) {
    total += abs(getInt(draws, getInt(lists, i)));
    rare += max(getInt(draws, getInt(lists, i)), 0);
  }
  const asLeaf = pessimisticErrors(min(rare, total - rare), total);
  const slot = rare > 0 && rare < total && depth < DEEPEST ? chooseColumn(start, end, total, rare) : -1;
  if (slot >= 0) {
    const column = at(values, getInt(columns, slot) * rows);
    const middle = <i32>get(candidates, 3 * slot + 2);
    const below = get(column, getInt(listOf(slot), middle - 1));
    const above = get(column, getInt(listOf(slot), middle));
    const threshold = (below + above) / 2 < above ? (below + above) / 2 : below;
    for (let other = 0; other < columnCount; other++) {
      if (other !== slot) partition(listOf(other), start, end, column, threshold);
    }
    setInt(node, 0, getInt(columns, slot));
    set(node, 1, threshold);
    next += 16;
    const onLeft = grow(start, middle, depth + 1);
    setInt(node, 1, <i32>(next - node));
    const asTree = onLeft + grow(middle, end, depth + 1);
    if (asTree + 0.1 < asLeaf) return asTree;
  }
  setInt(node, 0, -1);
  setInt(node, 1, 0);
  set(node, 1, <f64>rare / <f64>total);
  next = node + 16;
  return asLeaf;
}

/**
 * Writes a tree to `out`, which has room for 2 * count nodes, and returns its size in bytes. `byColumn` holds each
 * column's `count` values, and `orders` its int32 rows from the highest value down. `drawn` holds, as int32, how often
 * each row counts, negated for the common class; some row must. `chosen` lists the n >= 1 int32 columns to use. `table`
 * is from `tabulateEntropy`, up to the total drawn. `work` holds 3 n + (n + 1) count / 2 values.
 */
export function growTree(
  out: usize,
  byColumn: usize,
  orders: usize,
  count: i32,
  drawn: usize,
  chosen: usize,
  n: i32,
  table: usize,
  work: usize,
): i32 {
  values = byColumn;
  rows = count;
  draws = drawn;
  entropy = table;
  columns = chosen;
  columnCount = n;
  candidates = work;
  lists = at(work, 3 * n);
  spare = listOf(n);
  next = out;
  let used = 0;
  for (let slot = 0; slot < n; slot++) {
    used = 0;
    for (let i = count - 1; i >= 0; i--) {
      const row = getInt(orders, getInt(chosen, slot) * count + i);
      setInt(listOf(slot), used, row);
      used += <i32>(getInt(drawn, row) !== 0);
    }
  }
  grow(0, used, 0);
  return <i32>(next - out);
}

/** For each of `groups` runs of `members` trees, writes the mean of a dense row's leaves. `roots` holds byte offsets. */
export function averageTrees(out: usize, nodes: usize, roots: usize, groups: i32, members: i32, x: usize): void {
  for (let group = 0; group < groups; group++) {
    set(out, group, 0);
    for (let member = 0; member < members; member++) {
      let node = nodes + <usize>get(roots, group * members + member);
      while (getInt(node, 0) >= 0) node += select<i32>(getInt(node, 1), 16, get(x, getInt(node, 0)) > get(node, 1));
      add(out, group, get(node, 1));
    }
    set(out, group, get(out, group) / <f64>members);
  }
}
