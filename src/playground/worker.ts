// Trains off the main thread, and sends the page a frame to draw now and then.
import {
  type AnyLearner,
  catalog,
  create,
  type DataRecord,
  Evaluator,
  type Input,
  type Label,
  type ModelSpec,
} from "../index.js";
import { saveWithSchema } from "../io/index.js";
import { History } from "../report/history.js";
import type { Reply, Request } from "./messages.js";
import { PlaneSampler } from "./plane-sampler.js";
import { openFile, type Source, STREAMS } from "./sources.js";

const SLICE_MS = 40;
const FOURIER = "FourierFeatures + PassiveAggressiveClassifier";

const send = (reply: Reply): void => postMessage(reply);
const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The models that suit a source, the automatic one first. */
function modelsFor({ classifying, labels }: Source): string[] {
  const tasks = !classifying ? ["regression"] : labels.length > 2 ? ["multiclass"] : ["binary", "multiclass"];
  const names = catalog.filter(({ task }) => tasks.includes(task)).map(({ name }) => name);
  const isAuto = (name: string): boolean => name.startsWith("Auto");
  return [...names.filter(isAuto), ...(classifying ? [FOURIER] : []), ...names.filter((name) => !isAuto(name))];
}

function makeModel(choice: string, { records }: Source): AnyLearner {
  const names = [
    ...(records && !choice.startsWith("Auto") ? ["RecordEncoder", "StandardScaler"] : []),
    ...choice.split(" + "),
  ];
  const stages: ModelSpec[] = names.map((name) => ({ name }));
  return stages.length === 1
    ? create(choice)
    : create("Pipeline", { stages: stages.slice(0, -1), model: stages.at(-1) });
}

/** One model learning from one source. */
class Run {
  private readonly evaluator: Evaluator;
  private readonly history: History;
  private readonly plane: PlaneSampler | undefined;
  private ended = false;

  constructor(
    readonly source: Source,
    readonly model: AnyLearner,
  ) {
    this.evaluator = new Evaluator(model);
    this.history = new History(this.evaluator.scoreboard);
    this.plane = source.axes && new PlaneSampler(source.axes, [...source.labels]);
  }

  private learn(x: Input, y: Label | undefined, weight: number | undefined, fromSource: boolean): void {
    this.evaluator.step(x, y, weight);
    if (y !== undefined) this.plane?.see(x as DataRecord, y, fromSource);
  }

  add(x: number, y: number, label: Label): void {
    if (this.plane) this.learn(this.plane.recordAt(x, y), label, 1, false);
    this.draw();
  }

  draw(): void {
    const { rows, metrics } = this.evaluator.report();
    send({
      type: "frame",
      rows,
      score: metrics.accuracy ?? metrics.mae,
      curve: this.history.learningCurve(),
      plane: this.plane?.sample(this.model),
    });
  }

  /** Learns the rows that are due at the present pace, and draws, until the source ends or another run starts. */
  async play(): Promise<void> {
    for (let last = performance.now(), due = 0, drawing = 0; current === this && !this.ended; await pause(10)) {
      const start = performance.now();
      due = rowsPerSecond === 0 ? 0 : Math.min(due + (rowsPerSecond * (start - last + 1e-3)) / 1000, rowsPerSecond);
      last = start;
      if (due < 1) continue;
      // A slow drawing gets as much time again for learning.
      for (; due >= 1 && !this.ended && performance.now() < start + Math.max(SLICE_MS, drawing); due--) {
        const { done, value } = await this.source.examples.next();
        if (done) this.ended = true;
        else this.learn(value[0], value[1], value[2], true);
      }
      if (current !== this) break;
      if (this.ended) this.evaluator.finish();
      const drawn = performance.now();
      this.draw();
      drawing = performance.now() - drawn;
    }
    if (current === this) send({ type: "ended", notes: this.source.notes });
    else await this.source.examples.return?.();
  }
}

let current: Run | undefined;
let starts = 0;
let rowsPerSecond = 0;

async function start(from: string | File, wanted: string): Promise<void> {
  const ticket = ++starts;
  current = undefined;
  const source = typeof from === "string" ? STREAMS[from]() : await openFile(from);
  if (ticket !== starts) return;
  const models = modelsFor(source);
  const model = models.includes(wanted) ? wanted : models[0];
  send({ type: "started", models, model, notes: source.notes });
  current = new Run(source, makeModel(model, source));
  current.draw();
  await current.play();
}

async function handle(request: Request): Promise<void> {
  if (request.type === "start") await start(request.source, request.model);
  else if (request.type === "pace") rowsPerSecond = request.rowsPerSecond;
  else if (request.type === "add") current?.add(request.x, request.y, request.label);
  else if (current) send({ type: "saved", bytes: saveWithSchema(current.model, current.source.schema) });
}

self.onmessage = ({ data }: MessageEvent<Request>) =>
  handle(data).catch((error: Error) => send({ type: "error", message: error.message }));
send({ type: "streams", names: Object.keys(STREAMS) });
