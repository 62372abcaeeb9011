// Plants, teaches and consults the trees of a forest; see tree-layout.ts.
import { add, at, get, getInt, setInt } from "../math/access";
import { growLeaf, makeLeaf } from "./tree-growth";
import {
  CLASSES,
  COLUMN,
  COUNT,
  field,
  LEFT,
  leafOf,
  MAX_NODES,
  NODE_BYTES,
  nodesOf,
  ROWS,
  TARGETS,
  THRESHOLD,
  TOTALS,
  tally,
  WORK,
} from "./tree-layout";

// @inline
function childFor(node: usize, x: usize): i32 {
  return load<i32>(node, LEFT) + <i32>(<f32>get(x, load<i32>(node, COLUMN)) > load<f32>(node, THRESHOLD));
}

/** Grows a tree anew from the whole window. */
export function plantTree(forest: usize, tree: usize): void {
  const rows = <usize>field(forest, WORK);
  const count = field(forest, ROWS);
  for (let i = 0; i < count; i++) setInt(rows, i, i);
  store<i32>(tree, 1);
  makeLeaf(forest, tree, 0, rows, count);
  growLeaf(forest, tree, 0, count);
}

/** Writes the rows that lie in a leaf to the work area, and returns their number. */
function gatherRows(forest: usize, tree: usize, leaf: i32): i32 {
  const out = <usize>field(forest, WORK);
  const rows = field(forest, ROWS);
  const wanted = i16x8.splat(<i16>leaf);
  let count = 0;
  for (let i = 0; i < rows; i += 16) {
    const low = i16x8.eq(v128.load(leafOf(tree, i)), wanted);
    const high = i16x8.eq(v128.load(leafOf(tree, i), 16), wanted);
    for (let hits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); hits; hits &= hits - 1)
      if (i + ctz(hits) < rows) setInt(out, count++, i + ctz(hits));
  }
  return count;
}

/**
 * Counts a target in each node on the way of `x` to a leaf, and writes each tree's leaf to `leaves`. The trees are walked
 * a level at a time, so that their cache misses overlap.
 */
function tallyPaths(
  leaves: usize,
  forest: usize,
  tree: usize,
  members: i32,
  treeBytes: i32,
  x: usize,
  target: f64,
): void {
  const classes = field(forest, CLASSES);
  const size = field(forest, NODE_BYTES);
  const first = nodesOf(forest, tree);
  const walking = leaves + ((<usize>members) << 2);
  for (let member = 0; member < members; member++) {
    setInt(leaves, member, 0);
    setInt(walking, member, member);
  }
  for (let count = members; count > 0; ) {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const member = getInt(walking, i);
      const index = getInt(leaves, member);
      const node = first + member * treeBytes + index * size;
      tally(node, classes, target);
      const goes = <i32>(load<i32>(node, LEFT) !== 0);
      setInt(leaves, member, index + ((childFor(node, x) - index) & -goes));
      setInt(walking, kept, member);
      kept += goes;
    }
    count = kept;
  }
}

/** Teaches each tree the window's row at `place`, whose scaled values are `x`. `leaves` holds one value a member. */
export function teachTrees(
  forest: usize,
  tree: usize,
  members: i32,
  treeBytes: i32,
  x: usize,
  place: i32,
  leaves: usize,
): void {
  const classes = field(forest, CLASSES);
  const target = get(field(forest, TARGETS), place);
  tallyPaths(leaves, forest, tree, members, treeBytes, x, target);
  for (let member = 0; member < members; member++, tree += treeBytes) {
    const index = getInt(leaves, member);
    const node = nodesOf(forest, tree) + index * field(forest, NODE_BYTES);
    store<u16>(leafOf(tree, place), <u16>index);
    const count = load<f32>(node, COUNT);
    if (count < load<f32>(node, THRESHOLD)) continue;
    if (classes && load<f32>(node + ((<usize>(<i32>target)) << 2), TOTALS) === count) continue;
    if (load<i32>(tree) + 2 <= field(forest, MAX_NODES)) growLeaf(forest, tree, index, gatherRows(forest, tree, index));
  }
}

/** Of a path, only this many of the deepest nodes are kept; those above them would have next to no weight. */
const KEPT = 16;

/**
 * Walks all trees a level at a time, so that their cache misses overlap. Each gets KEPT + 1 int32 values of `paths`: a
 * ring of the nodes passed, and its depth.
 */
function descend(paths: usize, forest: usize, tree: usize, members: i32, treeBytes: i32, x: usize): void {
  const size = field(forest, NODE_BYTES);
  for (let member = 0; member < members; member++) {
    setInt(paths, member * (KEPT + 1), <i32>nodesOf(forest, tree + member * treeBytes));
    setInt(paths, member * (KEPT + 1) + KEPT, 0);
  }
  for (let moved = 1; moved; ) {
    moved = 0;
    for (let member = 0, path = paths, nodes = nodesOf(forest, tree); member < members; member++) {
      const depth = getInt(path, KEPT);
      const node = <usize>getInt(path, depth & (KEPT - 1));
      const goes = <i32>(load<i32>(node, LEFT) !== 0);
      setInt(path, (depth + goes) & (KEPT - 1), <i32>select<usize>(nodes + childFor(node, x) * size, node, goes));
      setInt(path, KEPT, depth + goes);
      moved |= goes;
      path += 4 * (KEPT + 1);
      nodes += treeBytes;
    }
  }
}

/**
 * Adds the forest's class shares, or its mean target, to `out`, once for each of `levels` smoothings. A node's estimate
 * is its own rows and `smoothing` rows' worth of its parent's estimate. The work area holds 9 values a member.
 */
export function consultTrees(
  out: usize,
  smoothings: usize,
  levels: i32,
  forest: usize,
  tree: usize,
  members: i32,
  treeBytes: i32,
  x: usize,
): void {
  const classes = field(forest, CLASSES);
  const least = 0.02 / members;
  let path = <usize>field(forest, WORK);
  descend(path, forest, tree, members, treeBytes, x);
  for (let member = 0; member < members; member++, path += 4 * (KEPT + 1)) {
    const leafDepth = getInt(path, KEPT);
    const top = max(leafDepth - KEPT + 1, 0);
    for (let level = 0; level < levels; level++) {
      const into = at(out, level * max(classes, 1));
      let left = 1.0 / members;
      for (let depth = leafDepth; left > 0; depth--) {
        const node = <usize>getInt(path, depth & (KEPT - 1));
        const smoothing = depth === top || left < least ? 0 : get(smoothings, level);
        const share = left / (<f64>load<f32>(node, COUNT) + smoothing);
        left = share * smoothing;
        if (!classes) add(into, 0, share * load<f64>(node, TOTALS));
        for (let k = 0; k < classes; k++) add(into, k, share * <f64>load<f32>(node + ((<usize>k) << 2), TOTALS));
      }
    }
  }
}
