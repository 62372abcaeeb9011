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
  MIN_SPLIT,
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

/** Teaches each tree the window's row at `place`, whose scaled values are `x`. */
export function teachTrees(forest: usize, tree: usize, members: i32, treeBytes: i32, x: usize, place: i32): void {
  const classes = field(forest, CLASSES);
  const size = field(forest, NODE_BYTES);
  const target = get(field(forest, TARGETS), place);
  for (; members > 0; members--, tree += treeBytes) {
    const nodes = nodesOf(forest, tree);
    let index = 0;
    let node = nodes;
    for (; load<i32>(node, LEFT); node = nodes + index * size) {
      tally(node, classes, target);
      index = childFor(node, x);
    }
    tally(node, classes, target);
    store<u16>(leafOf(tree, place), <u16>index);
    const count = load<f32>(node, COUNT);
    if (count < max(<f32>field(forest, MIN_SPLIT), load<f32>(node, THRESHOLD))) continue;
    if (classes && load<f32>(node + ((<usize>(<i32>target)) << 2), TOTALS) === count) continue;
    if (load<i32>(tree) + 2 <= field(forest, MAX_NODES)) growLeaf(forest, tree, index, gatherRows(forest, tree, index));
  }
}

/**
 * Adds the forest's class shares, or its mean target, to `out`, once for each of `levels` smoothings. A node's estimate
 * is its own rows and `smoothing` rows' worth of its parent's estimate.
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
  const size = field(forest, NODE_BYTES);
  const path = <usize>field(forest, WORK);
  const least = 0.002 / members;
  for (let member = 0; member < members; member++, tree += treeBytes) {
    const nodes = nodesOf(forest, tree);
    let leafDepth = 0;
    setInt(path, 0, <i32>nodes);
    for (let node = nodes; load<i32>(node, LEFT); ) {
      node = nodes + childFor(node, x) * size;
      setInt(path, ++leafDepth, <i32>node);
    }
    for (let level = 0; level < levels; level++) {
      const into = at(out, level * max(classes, 1));
      let left = 1.0 / members;
      for (let depth = leafDepth; left > 0; depth--) {
        const node = <usize>getInt(path, depth);
        const count = <f64>load<f32>(node, COUNT);
        const smoothing = depth === 0 || left < least ? 0 : get(smoothings, level);
        const share = left / (count + smoothing);
        left = share * smoothing;
        if (!classes) add(into, 0, share * load<f64>(node, TOTALS));
        for (let k = 0; k < classes; k++) add(into, k, share * <f64>load<f32>(node + ((<usize>k) << 2), TOTALS));
      }
    }
  }
}
