// The data that the playground can learn from.
import {
  checkerboardStream,
  friedmanStream,
  hyperplaneStream,
  type Input,
  type Label,
  seaStream,
  waveformStream,
} from "../index.js";
import { featureColumns, openExamples, type Schema } from "../io/index.js";

type Example = readonly [x: Input, y: Label | undefined, weight?: number];

export interface Source {
  examples: Iterator<Example> | AsyncIterator<Example>;
  classifying: boolean;
  /** Whether the rows are records rather than sparse rows. */
  records: boolean;
  /** The labels that are known beforehand. */
  labels: Label[];
  /** The two columns of a source that has only two, both numbers. */
  axes?: string[];
  /** How a file was read, and what the reader has had to say. */
  schema?: Schema;
  notes: string[];
}

const rows = Number.POSITIVE_INFINITY;
const driftAt = Array.from({ length: 1000 }, (_, i) => 10_000 * (i + 1));

function generated(stream: Iterable<[number[], number]>, labels: Label[], isPlane = false): Source {
  function* examples(): Generator<Example> {
    for (const [x, y] of stream) yield [Object.fromEntries(x.map((value, i) => [`x${i + 1}`, value])), y];
  }
  return {
    examples: examples(),
    classifying: labels.length > 0,
    records: true,
    labels,
    axes: isPlane ? ["x1", "x2"] : undefined,
    notes: [],
  };
}

export const STREAMS: Record<string, () => Source> = {
  "Turning checkerboard": () => generated(checkerboardStream({ rows, rotation: 5e-5 }), [0, 1], true),
  "Turning line": () => generated(hyperplaneStream({ rows, columns: 2, rotation: 3e-4, noise: 0.03 }), [0, 1], true),
  "Only your points": () => generated([], [0, 1, 2], true),
  "SEA, with sudden drift": () => generated(seaStream({ rows, driftAt, noise: 0.05 }), [0, 1]),
  "Waveform, three classes": () => generated(waveformStream({ rows }), [0, 1, 2]),
  "Friedman, regression": () => generated(friedmanStream({ rows, driftAt }), []),
};

export async function openFile(file: File): Promise<Source> {
  const notes: string[] = [];
  const data = await openExamples(file, { name: file.name, onNote: (note) => notes.push(note) });
  const { schema, records, classes, task } = data;
  const columns = records ? featureColumns(schema) : [];
  const isPlane = task === "classify" && columns.length === 2 && columns.every(({ type }) => type === "number");
  const axes = isPlane ? columns.map(({ name }) => name) : undefined;
  return {
    examples: data[Symbol.asyncIterator](),
    classifying: task === "classify",
    records,
    labels: classes,
    axes,
    schema,
    notes,
  };
}
