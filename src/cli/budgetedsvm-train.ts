import { sparse } from "../core/data.js";
import { scratchRandom } from "../core/random.js";
import { shuffled } from "../features/draws.js";
import { invalidFile } from "../io/log.js";
import { BudgetedKernelSvm } from "../kernel/budgeted-kernel-svm.js";
import { GrowingMultiHyperplaneClassifier } from "../kernel/growing-multi-hyperplane-classifier.js";
import type { KernelSettings } from "../kernel/kernel.js";
import { LandmarkKernelSvm } from "../kernel/landmark-kernel-svm.js";
import { PegasosClassifier } from "../kernel/pegasos-classifier.js";
import { call } from "../wasm/memory.js";
import { type Chunk, chunksOf, lastIndex } from "./budgetedsvm-data.js";
import type { TrainFlags } from "./budgetedsvm-flags.js";
import { BATCH_AMM, BSGD, formatModel, kernelSettings, LLSVM, type ModelLine } from "./budgetedsvm-model.js";
import { badUsage } from "./command.js";
import { writeAtomically } from "./model-file.js";
import { counted, note } from "./progress.js";

/** What a first pass finds. */
interface Survey {
  labels: number[];
  dimension: number;
  rows: number;
  /** The rows, if they fit in one chunk. */
  whole: Chunk | undefined;
}

type Machine =
  | PegasosClassifier<number>
  | GrowingMultiHyperplaneClassifier<number>
  | LandmarkKernelSvm<number>
  | BudgetedKernelSvm<number>;

async function survey(path: string, { A, D, z }: TrainFlags): Promise<Survey> {
  const labels = new Set<number>();
  let [dimension, rows] = [1, 0];
  let whole: Chunk | undefined;
  for await (const chunk of chunksOf(path, z)) {
    if (rows > 0 && path === "-")
      throw badUsage("Standard input can be read only once, so it must fit in one chunk. Raise -z, or name a file.");
    whole = rows === 0 ? chunk : undefined;
    rows += chunk.y.length;
    for (const label of chunk.y) labels.add(label);
    for (const x of chunk.X) dimension = Math.max(dimension, lastIndex(x));
  }
  if (D && dimension > D)
    throw invalidFile(`${path} has the index ${dimension}, beyond -D ${D}. Raise -D, or leave it out.`);
  if (labels.size < 2) throw invalidFile(`${path} needs rows of at least two classes.`);
  if (A === LLSVM && labels.size > 2)
    throw invalidFile(`LLSVM takes two classes, but ${path} has ${labels.size}. Use -A 4.`);
  return { labels: [...labels], dimension: D || dimension, rows, whole };
}

function kernelOf(flags: TrainFlags, g: number): KernelSettings {
  const settings = kernelSettings({ ...flags, g });
  if (typeof settings === "string") throw badUsage(settings);
  return settings;
}

function build(flags: TrainFlags, { labels: classes, rows }: Survey, g: number): Machine {
  const { A, B: budget, L: regularization, m } = flags;
  const common = { classes, seed: flags["-seed"] };
  if (A === LLSVM) {
    const landmarks = (["uniform", "kMeans", "kMedoids"] as const)[m];
    return new LandmarkKernelSvm({
      ...common,
      ...kernelOf(flags, g),
      C: 1 / regularization,
      budget,
      landmarks,
      chunkSize: Math.min(flags.z, rows),
    });
  }
  if (A === BSGD) {
    const maintenance = m === 1 ? "merge" : "smallest";
    return new BudgetedKernelSvm({ ...common, ...kernelOf(flags, g), regularization, budget, maintenance });
  }
  const linear = { ...common, regularization, bias: flags.b, shuffle: flags.r === 1 };
  if (A === 0) return new PegasosClassifier(linear);
  return new GrowingMultiHyperplaneClassifier({
    ...linear,
    budget,
    pruneEvery: flags.k || 1e15,
    pruneThreshold: flags.c,
    copyChance: flags.C,
    copyDecay: flags.y,
  });
}

function linesOf(machine: Machine, dimension: number, bias: number): ModelLine[] {
  if (machine instanceof BudgetedKernelSvm)
    return machine.supportVectors.map(({ point, coefficients }) => ({ numbers: coefficients, point }));
  if (machine instanceof LandmarkKernelSvm) {
    const { landmarks, whitening, weights } = machine.parts;
    // The file's matrix is square, with zeros for the directions that were dropped.
    return landmarks.map((point, i) => ({
      numbers: [weights[i] ?? 0, ...landmarks.map((_, k) => whitening[k]?.[i] ?? 0)],
      point,
    }));
  }
  return machine.hyperplanes.map(({ label, weights, intercept }) => {
    const indices = [...weights.keys()].filter((index) => weights[index] !== 0);
    const values = indices.map((index) => weights[index]);
    return {
      numbers: [label, 1],
      point: sparse([...indices, dimension + 1], [...values, bias ? intercept / bias : 0]),
    };
  });
}

/** Trains as budgetedsvm-train does, a chunk at a time, and writes its model file. */
export async function train(given: TrainFlags, path: string, modelPath: string): Promise<void> {
  const { A: algorithm } = given;
  const flags = algorithm === BSGD && given.m === 1 ? { ...given, K: 0 } : given;
  if (flags.K !== given.K)
    note(`Merging needs the Gaussian kernel, which is used instead. To keep -K ${given.K}, pass -m 0.`);
  if (algorithm === BSGD && flags.m === 2) throw badUsage("-m must be 0 or 1 with -A 4.");
  const found = await survey(path, flags);
  const g = flags.g ?? 1 / found.dimension;
  const machine = build(flags, found, g);
  const passes = algorithm === LLSVM ? 1 : flags.e + Number(algorithm === BATCH_AMM);
  const ties: (Float64Array | undefined)[] = [];
  let shuffles = 0;
  for (let pass = 0; pass < passes; pass++) {
    let index = 0;
    for await (const { X, y } of found.whole ? [found.whole] : chunksOf(path, flags.z)) {
      if (pass > 0 && algorithm === BATCH_AMM && machine instanceof GrowingMultiHyperplaneClassifier) {
        const tied = machine.revisit(X, y, (pass - 1) % flags.s === 0 ? undefined : ties[index]);
        if (flags.s > 1) ties[index++] = tied;
      } else {
        const order = Array.from(
          flags.r ? call(() => shuffled(scratchRandom(flags["-seed"], ++shuffles), y.length)) : y.keys(),
        );
        machine.learnMany(
          order.map((i) => X[i]),
          order.map((i) => y[i]),
        );
      }
    }
    machine.flush?.();
    if (flags.v) note(`Pass ${pass + 1} of ${passes} over ${counted(found.rows)} rows is done.`);
  }
  if (machine.outliers > 0) note(`Rows with enormous values were left out ${counted(machine.outliers)} times.`);
  const bias = algorithm < LLSVM ? flags.b : 0;
  const lines = linesOf(machine, found.dimension, bias);
  const dimension = found.dimension + Number(bias !== 0);
  writeAtomically(
    modelPath,
    formatModel({ algorithm, dimension, labels: found.labels, bias, kernel: { ...flags, g }, lines }),
  );
}
