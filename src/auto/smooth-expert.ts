import { copy, heap, read, release, scratch, scratchBytes, scratchMark, write } from "../wasm/memory.js";
import { core, fourier } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";
import { type Desk, Expert } from "./expert.js";
import { SharedHeads } from "./shared-heads.js";

/** The kernel widths, as gamma for columns whose weights sum to 1. The features are dealt evenly among them. */
const GAMMAS = [0.125, 0.25, 0.5, 1, 2];

/** Where the additive model may bend, and in how many of the leading columns. */
const HINGES = [-0.9, 0, 0.9];
const HINGED = 24;

/**
 * Three models of the whole stream: a linear one, one on Fourier features of several widths (Rahimi and Recht, "Random
 * Features for Large-Scale Kernel Machines"), and an additive one by least squares. After a refit they learn the window
 * again.
 */
export class SmoothExpert extends Expert {
  /** `metric` is the panel's, as it was at the last refit. */
  readonly state = {
    linear: new SharedHeads(),
    additive: new SharedHeads(),
    curved: new SharedHeads(),
    metric: new Vector(),
  };
  /** The phases, and then the frequencies of each column, as float32. They follow from the seed and the metric. */
  private readonly waves = new Store();

  constructor(
    desk: Desk,
    private readonly components: number,
    private readonly seed: number,
  ) {
    super(desk);
  }

  override restored(): void {
    this.waves.resizeBytes(0);
  }

  resize(): void {
    const { window, classes } = this.desk;
    const intercept = classes ? 4 : 1e4;
    this.state.linear.resize(window.width, classes, intercept);
    this.state.additive.resize(window.width + HINGES.length * Math.min(window.width, HINGED), classes, 1e4);
    this.state.curved.resize(this.components, classes, intercept);
  }

  private drawWaves(): void {
    const { components, waves, seed } = this;
    const { metric } = this.state;
    const random = scratchBytes(32);
    waves.resizeBytes(4 * components * (metric.length + 1));
    fourier.drawPhases(waves.ptr, components, random, seed);
    for (let column = 0; column < metric.length; column++) {
      const start = waves.ptr + 4 * components * (column + 1);
      fourier.drawFrequencies(start, components, random, seed, column, metric.get(column));
      for (let i = 0; i < components; i++) heap.f32[(start >> 2) + i] *= Math.sqrt(GAMMAS[i % GAMMAS.length]);
    }
  }

  /** Each column, and after each of the leading ones its hinges. */
  private writeHinges(input: number, straight: number, bent: number): void {
    const { f64 } = heap;
    const { width } = this.desk.window;
    for (let j = 0, at = input >> 3; j < width; j++) {
      const value = f64[(bent >> 3) + j];
      f64[at++] = f64[(straight >> 3) + j];
      for (let i = 0; j < HINGED && i < HINGES.length; i++) f64[at++] = 0.2 * Math.abs(value - HINGES[i]);
    }
  }

  private consultOn(out: number, straight: number, bent: number): void {
    const { components, waves, opinionBytes } = this;
    const { window, classes } = this.desk;
    const { linear, additive, curved, metric } = this.state;
    copy(linear.input(), classes ? bent : straight, window.width);
    linear.consult(out, classes);
    this.writeHinges(additive.input(), straight, bent);
    additive.consult(out && out + 2 * opinionBytes, classes, true);
    if (waves.byteLength === 0) this.drawWaves();
    const turns = scratchBytes(4 * components);
    const phases = waves.ptr;
    heap.u8.copyWithin(turns, phases, phases + 4 * components);
    fourier.projectRow(turns, phases + 4 * components, components, metric.length, components, bent, 0, metric.length);
    fourier.cosineOfTurns(curved.input(), turns, components, Math.sqrt(2 / components), 0);
    curved.consult(out && out + opinionBytes, classes);
  }

  consult(out: number): void {
    const { straight, bent, classes, centre } = this.desk;
    this.consultOn(out, straight, bent);
    for (let i = 0; i < 3 && !classes; i++) write(out, i, read(out, i) + centre);
    // The additive model's shares become logits by a factor, which the stacks then correct.
    core.scale(out + 16 * classes, 7, out + 16 * classes, classes);
  }

  teach(target: number): void {
    const { classes, centre } = this.desk;
    this.state.linear.teach(target - centre, classes);
    if (classes) this.state.additive.teachIndicators(target);
    else this.state.additive.teach(target - centre, 0);
    this.state.curved.teach(target - centre, classes);
  }

  /** Starts again from the window. `clarity` is the ratio of signal to noise so far, and sets how bold the priors are. */
  refit(clarity: number): void {
    const { window, classes, metric } = this.desk;
    const { state } = this;
    const { width, count } = window;
    const { values, targets } = window.state;
    state.metric.resize(width);
    core.scale(state.metric.ptr, 1, metric, width);
    this.restored();
    const bold = Math.min(Math.max(clarity, 0.1), 1000);
    state.linear.clear(((classes ? 8 : 2) * bold) / Math.sqrt(width + 1));
    state.additive.clear((6 * bold) / Math.sqrt(width + 1));
    state.curved.clear(classes ? 10 * Math.min(1 + bold, 10) : 5 * bold);
    this.resize();
    const straight = scratch(width);
    const bent = scratch(width);
    // A stride that shares no factor with the count visits every row, and mixes the classes of a sorted stream.
    const stride = 1000003;
    const mark = scratchMark();
    for (let i = 0; i < count; i++, release(mark)) {
      const place = (i * stride) % count;
      window.scale(straight, bent, values.row(place));
      this.consultOn(0, straight, bent);
      this.teach(targets.get(place));
    }
  }
}
