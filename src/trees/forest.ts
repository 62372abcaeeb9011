import { Part } from "../core/part.js";
import { Random } from "../core/random.js";
import type { RowWindow } from "../neighbors/row-window.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { core, tree } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";

/** A row's leaf is a uint16. */
const MAX_NODES = 65535;
/** With very many classes a tree gets fewer nodes, so as to stay within this many bytes for each row of the window. */
const BYTES_A_ROW = 256;
/** One tree is grown anew each time that this part of the window has been replaced. */
const RENEWAL = 1 / 5;

export interface ForestSettings {
  readonly members: number;
  readonly splitRisk: number;
  readonly seed: number;
}

/** Randomised trees that grow row by row on a window, and are renewed in turn; see assembly/learn/tree-layout.ts. */
export class Forest extends Part {
  readonly state: {
    trees: Store;
    /** The error that splits on each column have removed, of late. */
    importance: Vector;
    random: Random;
    /** The classes that a node has room for. */
    room: number;
    /** The next tree to renew, and the rows since the last. */
    next: number;
    waited: number;
  };
  private readonly bound: number;

  constructor(
    private readonly window: RowWindow,
    private readonly settings: ForestSettings,
  ) {
    super();
    const random = new Random(settings.seed);
    this.state = { trees: new Store(), importance: new Vector(), random, room: 0, next: 0, waited: 0 };
    this.bound = -core.log(settings.splitRisk) / 2;
  }

  static bytesFor(members: number, window: number, classes: number): number {
    return members * (window + 32) * Math.min(BYTES_A_ROW, 40 + 12 * classes);
  }

  private get nodeBytes(): number {
    return 16 + 4 * this.state.room;
  }

  private get maxNodes(): number {
    const { capacity, size } = this.window;
    return Math.max(3, Math.min(1.25 * capacity, MAX_NODES, Math.floor((BYTES_A_ROW * size) / this.nodeBytes)));
  }

  private get treeBytes(): number {
    return this.state.trees.byteLength / this.settings.members;
  }

  /** Writes the description that the kernels take. */
  private describe(classes: number): number {
    const { window, state, maxNodes } = this;
    const { width, capacity, points } = window;
    const work = scratch(capacity + maxNodes + width + classes + 9 * this.settings.members + 256);
    const candidates = Math.min(classes > 0 ? 3 * width : width + 1, Math.ceil(3 * Math.sqrt(width)));
    const [targets, random, importance] = [window.state.targets.ptr, state.random.ptr, state.importance.ptr];
    const forest = scratchBytes(64);
    const { i32 } = heap;
    let field = forest >> 2;
    i32[field++] = points;
    i32[field++] = window.stride;
    i32[field++] = width;
    i32[field++] = window.count;
    i32[field++] = targets;
    i32[field++] = classes;
    i32[field++] = capacity;
    i32[field++] = this.nodeBytes;
    i32[field++] = maxNodes;
    i32[field++] = width > 0 ? candidates : 0;
    i32[field++] = random;
    i32[field++] = importance;
    i32[field] = work;
    heap.f64[(forest >> 3) + 7] = this.bound;
    return forest;
  }

  /** Makes room for this many classes, in a forest that has trees. */
  resizeClasses(classes: number): void {
    if (classes > this.state.room && this.window.count > 0) this.plant(classes);
  }

  /** Grows every tree anew, as is needed after the window was refitted. */
  plant(classes: number): void {
    const { state, window } = this;
    const { members } = this.settings;
    state.room = Math.max(2, 2 * Math.ceil((classes > 8 ? 1.25 * classes : classes) / 2));
    state.trees.resizeBytes(0);
    state.trees.resizeBytes(members * (16 + 2 * window.capacity + this.maxNodes * this.nodeBytes));
    state.importance.resize(0);
    state.importance.resize(window.width);
    const forest = this.describe(classes);
    for (let member = 0; member < members; member++) tree.plantTree(forest, state.trees.ptr + member * this.treeBytes);
    state.waited = 0;
  }

  /** Learns the window's newest row, whose bent view is given. */
  learn(bent: number, classes: number): void {
    const { state, window, treeBytes } = this;
    const { members } = this.settings;
    state.importance.resize(window.width);
    const forest = this.describe(classes);
    tree.teachTrees(forest, state.trees.ptr, members, treeBytes, bent, window.state.newest, scratch(members));
    if (++state.waited < RENEWAL * window.count) return;
    core.scale(state.importance.ptr, 1 - 1 / (members + 1), state.importance.ptr, window.width);
    tree.plantTree(forest, state.trees.ptr + state.next * treeBytes);
    state.next = (state.next + 1) % members;
    state.waited = 0;
  }

  /** Writes the share of each class, or with no `classes` the mean target, once for each of the `smoothings`. */
  consult(out: number, bent: number, classes: number, smoothings: Vector): void {
    const forest = this.describe(classes);
    const levels = smoothings.length;
    heap.f64.fill(0, out >> 3, (out >> 3) + levels * Math.max(classes, 1));
    tree.consultTrees(
      out,
      smoothings.ptr,
      levels,
      forest,
      this.state.trees.ptr,
      this.settings.members,
      this.treeBytes,
      bent,
    );
  }
}
