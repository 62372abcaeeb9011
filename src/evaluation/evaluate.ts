import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { type Given, integer, option, resolveOptions } from "../core/options.js";
import { DataError, describe } from "../errors.js";
import { Evaluator, evaluatorOptions, type Report } from "./evaluator.js";

/** A row, its target (null or undefined if it has none) and, if wanted, its weight. */
export type Example = readonly [x: Input, y: Label | null | undefined, weight?: number];
export type ExampleStream = Iterable<Example> | AsyncIterable<Example> | ReadableStream<Example>;

const options = {
  ...evaluatorOptions,
  signal: option<AbortSignal | undefined>(
    undefined,
    "an AbortSignal",
    (value) => value instanceof AbortSignal,
    "Stops the evaluation, which then rejects with the signal's reason.",
  ),
  onProgress: option<((report: Report) => void) | undefined>(
    undefined,
    "a function",
    (value) => typeof value === "function",
    "Gets the report so far.",
  ),
  every: integer(1000, 1, Number.MAX_SAFE_INTEGER, "The number of rows between calls of onProgress."),
};

export type EvaluateOptions = Given<typeof options>;

/** With a signal, the loop lets timers and events run this often, or a busy stream could never be aborted. */
const BREATH = 4096;

function iteratorOf(stream: ExampleStream): Iterator<Example> | AsyncIterator<Example> {
  if (Symbol.iterator in Object(stream)) return (stream as Iterable<Example>)[Symbol.iterator]();
  // Not every browser can iterate a ReadableStream.
  if (typeof (stream as ReadableStream)?.getReader === "function") {
    const reader = (stream as ReadableStream<Example>).getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<Example>>,
      return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
    };
  }
  if (Symbol.asyncIterator in Object(stream)) return (stream as AsyncIterable<Example>)[Symbol.asyncIterator]();
  throw new DataError(
    "INVALID_ROW",
    `evaluate takes an iterable, async iterable or ReadableStream of [x, y], not ${describe(stream)}.`,
  );
}

/** Waits for `pending`, or rejects as soon as the signal aborts. */
function unlessAborted<T>(pending: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    pending.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * Predicts and then learns each example of a stream, and reports the metrics beside those of trivial baselines.
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression } from "freshet-ml";
 * const stream = Array.from({ length: 1000 }, (_, i) => [[i % 2], i % 2 === 1]);
 * const { metrics, baselines } = await evaluate(new LogisticRegression(), stream, { delay: 10, window: 100 });
 * ```
 */
export async function evaluate(model: AnyLearner, stream: ExampleStream, given?: EvaluateOptions): Promise<Report> {
  const { signal, onProgress, every, ...rest } = resolveOptions("evaluate", options, given);
  const evaluator = new Evaluator(model, rest);
  const iterator = iteratorOf(stream);
  try {
    for (let rows = 1; ; rows++) {
      signal?.throwIfAborted();
      const next = iterator.next();
      const { done, value } = next instanceof Promise ? await unlessAborted(next, signal) : next;
      if (done) return evaluator.finish();
      if (!Array.isArray(value))
        throw new DataError("INVALID_ROW", `Row ${rows - 1}: an example is [x, y], not ${describe(value)}.`);
      evaluator.step(value[0], value[1], value[2]);
      if (onProgress && rows % every === 0) onProgress(evaluator.report());
      if (signal && rows % BREATH === 0) await new Promise((resolve) => setTimeout(resolve));
    }
  } catch (error) {
    // The source may be stalled, so its closing is not awaited; and the first error is the one to report.
    Promise.resolve(iterator.return?.()).catch(() => {});
    throw error;
  }
}
