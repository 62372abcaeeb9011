import { core } from "../wasm/core.js";
import { fourier } from "../wasm/fourier.js";
import { copy, heap, read, release, scratch, scratchBytes, scratchMark, write } from "../wasm/memory.js";
import { Store, Vector } from "../wasm/store.js";
import { type Desk, Expert } from "./expert.js";
import { SharedHeads } from "./shared-heads.js";
import { T } from "./tune.js";

/** The kernel widths, as gamma for columns whose weights sum to 1. The features are dealt evenly among them. */
const GAMMAS = [T.g0 ?? 0.125, T.g1 ?? 0.25, T.g2 ?? 0.5, T.g3 ?? 1, T.g4 ?? 2];

/**
 * Two models of the whole stream: a linear one, and a linear one on Fourier features of several widths (Rahimi and
 * Recht, "Random Features for Large-Scale Kernel Machines"). After a refit both learn the window again.
 */
export class SmoothExpert extends Expert {
  static readonly opinions = 2;
  /** `metric` is the panel's, as it was at the last refit. */
  readonly state = { linear: new SharedHeads(), curved: new SharedHeads(), metric: new Vector() };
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

  private consultOn(out: number, straight: number, bent: number): void {
    const { components, waves, opinionBytes } = this;
    const { window, classes } = this.desk;
    const { linear, curved, metric } = this.state;
    copy(linear.input(), classes ? bent : straight, window.width);
    linear.consult(out, classes);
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
    for (let i = 0; i < 2 && !classes; i++) write(out, i, read(out, i) + centre);
  }

  teach(target: number): void {
    const { classes, centre } = this.desk;
    this.state.linear.teach(target - centre, classes);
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
    state.linear.clear(
      classes ? ((T.lpc ?? 4) * bold) / Math.sqrt(width + 1) : ((T.lpr ?? 2) * bold) / Math.sqrt(width + 1),
    );
    state.curved.clear(classes ? (T.kpc ?? 10) * Math.min(1 + bold, T.kb ?? 10) : (T.kpr ?? 5) * bold);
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
