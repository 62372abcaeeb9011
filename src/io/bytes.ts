// Any source as a stream of bytes whose start can be read more than once.
import { describe, FreshetError, UsageError } from "../errors.js";
import { invalidFile } from "./log.js";
import type { Source } from "./options.js";

/** Larger pieces are cut, so that the work between two awaits stays small. */
const MAX_CHUNK = 262144;

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Safari's streams cannot be iterated. */
async function* drain(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

function piecesOf(source: Source): AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> {
  if (source instanceof Uint8Array || (typeof source === "string" && /[\r\n]|^\s*[[{]|^$/.test(source)))
    return [source];
  if (source instanceof ArrayBuffer) return [new Uint8Array(source)];
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return drain(source);
    if (Symbol.asyncIterator in source) return source;
    if ("stream" in source) return drain(source.stream());
    if ("ok" in source && !source.ok)
      throw invalidFile(`The request for the file failed with status ${source.status}.`);
    if ("body" in source) return source.body ? drain(source.body) : [];
  }
  const forms = "a stream, a Blob, a Response, bytes or the text itself";
  throw new UsageError(
    "INVALID_OPTION",
    `The reader takes ${forms}, not ${describe(source)}. For a path, pass createReadStream(path).`,
  );
}

export async function* chunksOf(source: Source): AsyncGenerator<Uint8Array> {
  for await (const piece of piecesOf(source)) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    for (let start = 0; start < bytes.length; start += MAX_CHUNK) yield bytes.subarray(start, start + MAX_CHUNK);
  }
}

export async function* gunzip(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  let upstream: { error: unknown } | undefined;
  // Node's DecompressionStream takes input however much output waits, so each write is held until output is wanted.
  let wanted = Promise.resolve();
  const feed = async (): Promise<void> => {
    try {
      for await (const chunk of chunks) {
        await wanted;
        if (
          !(await writer.write(new Uint8Array(chunk)).then(
            () => true,
            () => false,
          ))
        )
          return;
      }
    } catch (error) {
      upstream = { error };
      return writer.abort(error);
    }
    await writer.close();
  };
  feed().catch(() => {});
  let resume = (): void => {};
  try {
    for await (const chunk of chunksOf(readable)) {
      wanted = new Promise((resolve) => {
        resume = resolve;
      });
      yield chunk;
      resume();
    }
  } catch (cause) {
    if (upstream || cause instanceof FreshetError) throw upstream?.error ?? cause;
    throw invalidFile("The gzip data is damaged or cut short. Copy or download the file again.", cause);
  } finally {
    resume();
  }
}

/**
 * A stream of chunks. `peek` reads from the start and keeps what it reads; `take` reads from the start for good. A
 * source may fill one buffer again and again, so whoever keeps a chunk past the next must copy it.
 */
export class Bytes {
  private readonly kept: Uint8Array[] = [];
  private pending: Promise<IteratorResult<Uint8Array>> | undefined = undefined;
  private taken = false;
  private peekAborted = false;
  /** Whether the source has ended. */
  ended = false;

  /** A peek waits at most `patience` milliseconds for more, once it has a whole line, and only once. */
  constructor(
    private readonly chunks: AsyncGenerator<Uint8Array>,
    private readonly signal?: AbortSignal,
    private patience?: number,
  ) {}

  /** Throws if the signal has aborted, unless it did so during a peek: what that had read is still to be used. */
  checkSignal(): void {
    if (!this.peekAborted) this.signal?.throwIfAborted();
  }

  /** Resolves to `undefined` at the end, when the signal aborts, or when `patience` runs out. */
  private async next(patience?: number): Promise<Uint8Array | undefined> {
    const { signal } = this;
    if (signal?.aborted) return undefined;
    this.pending ??= this.chunks.next();
    const { pending } = this;
    return new Promise((resolve, reject) => {
      let waiting = true;
      const settle = (finish: () => void): void => {
        if (!waiting) return;
        waiting = false;
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
        finish();
      };
      const abort = (): void => settle(() => resolve(undefined));
      const timer = patience === undefined ? undefined : setTimeout(settle, patience, () => resolve(undefined));
      signal?.addEventListener("abort", abort);
      const arrive = ({ done, value }: IteratorResult<Uint8Array>): void => {
        this.pending = undefined;
        this.ended = done === true;
        resolve(value);
      };
      pending.then(
        (result) => settle(() => arrive(result)),
        (error) => settle(() => reject(error)),
      );
    });
  }

  async *peek(): AsyncGenerator<Uint8Array> {
    yield* this.kept;
    while (!this.ended) {
      const chunk = await this.next(this.kept.at(-1)?.at(-1) === 10 ? this.patience : undefined);
      if (!chunk) {
        if (this.kept.length === 0) this.signal?.throwIfAborted();
        this.patience &&= 1;
        this.peekAborted = this.signal?.aborted === true;
        return;
      }
      this.kept.push(new Uint8Array(chunk));
      yield this.kept[this.kept.length - 1];
    }
  }

  /** The first `length` bytes, or all if there are fewer. */
  async head(length: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.peek()) {
      parts.push(chunk);
      size += chunk.length;
      if (size >= length) break;
    }
    return concat(parts).subarray(0, length);
  }

  async *take(): AsyncGenerator<Uint8Array> {
    if (this.taken) throw new UsageError("UNSUPPORTED", "A file is read once. Open it again for another pass.");
    this.taken = true;
    try {
      yield* this.kept.splice(0);
      for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
      if (!this.ended) this.signal?.throwIfAborted();
    } finally {
      this.close();
    }
  }

  /** Lets go of the source. */
  close(): void {
    this.chunks.return(undefined).catch(() => {});
  }
}
