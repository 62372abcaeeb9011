// How a forest lies in memory.
//
// A tree is its number of nodes (in 16 bytes), the uint16 leaf of each row of the window, and then its nodes.

/** The int32 fields of a forest's description, which src/trees/forest.ts writes. */
export const POINTS = 0;
export const STRIDE = 1;
export const WIDTH = 2;
export const ROWS = 3;
export const TARGETS = 4;
/** 0 for numbers. */
export const CLASSES = 5;
export const CAPACITY = 6;
export const NODE_BYTES = 7;
export const MAX_NODES = 8;
export const CANDIDATES = 9;
export const RANDOM = 10;
export const IMPORTANCE = 11;
export const WORK = 12;
/** The float64 after those: ln(1 / risk) / 2, for the Hoeffding bound. */
export const BOUND = 7;

// The offsets within a node. A leaf has no LEFT child, and in place of a threshold the count at which it next tries to
// split. The right child follows the left. TOTALS is a float32 count for each class, or the float64 sum of the targets.
export const LEFT = 0;
export const COLUMN = 4;
export const THRESHOLD = 8;
export const COUNT = 12;
export const TOTALS = 16;

// @inline
export function field(forest: usize, name: i32): i32 {
  return load<i32>(forest + ((<usize>name) << 2));
}

// @inline
export function leafOf(tree: usize, row: i32): usize {
  return tree + 16 + ((<usize>row) << 1);
}

// @inline
export function nodesOf(forest: usize, tree: usize): usize {
  return leafOf(tree, field(forest, CAPACITY));
}

/** Counts one target in a node. */
// @inline
export function tally(node: usize, classes: i32, target: f64): void {
  store<f32>(node, load<f32>(node, COUNT) + 1, COUNT);
  if (classes) {
    const cell = node + ((<usize>(<i32>target)) << 2);
    store<f32>(cell, load<f32>(cell, TOTALS) + 1, TOTALS);
  } else {
    store<f64>(node, load<f64>(node, TOTALS) + target, TOTALS);
  }
}
