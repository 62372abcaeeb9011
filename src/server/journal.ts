// A write-ahead log: a request that changes anything is stored first, and carried out afterwards.
import { FreshetError } from "../errors.js";

/** The whole state of an app. */
export interface Checkpoint {
  /** An ordinary saved model. */
  readonly model: Uint8Array;
  /** The wait list and the metrics. */
  readonly ledger: Uint8Array;
}

/** Where an app keeps what it has acknowledged. It makes one call at a time, and its first is to `checkpoint`. */
export interface Journal {
  /** What the journal held when it was opened: the last checkpoint, and the entries appended since. */
  readonly saved?: (Checkpoint & { readonly entries: Iterable<string> }) | undefined;
  /** Adds entries, and returns or resolves once they would survive a crash. */
  append(entries: readonly string[]): unknown;
  /** Replaces the checkpoint and drops the entries, as one atomic step. */
  checkpoint(checkpoint: Checkpoint): unknown;
}

/** A log of more characters than this is due for a checkpoint, however few its entries. */
const MAX_CHARACTERS = 1 << 24;

interface Task {
  /** Absent in a request for a checkpoint. */
  readonly entry?: string;
  run(): void;
  fail(error: unknown): void;
}

/** Stores the requests that arrive together with one write, and then carries them out in order. */
export class Committer {
  private queue: Task[] = [];
  private busy = false;
  private characters = 0;
  /** The number of entries since the last checkpoint; infinite while the log cannot be appended to. */
  private entries = Number.POSITIVE_INFINITY;

  constructor(
    private readonly journal: Journal,
    private readonly most: number,
    private readonly capture: () => Checkpoint,
  ) {}

  /** Stores `entry` and then gives the result of `apply`. Without an entry it makes a checkpoint. */
  commit<T>(entry: string | undefined, apply: () => T): Promise<T> {
    return new Promise((resolve, fail) => {
      this.queue.push({ entry, run: () => resolve(apply()), fail });
      if (!this.busy) void this.drain();
    });
  }

  private async store(tasks: readonly Task[]): Promise<void> {
    const entries = tasks.flatMap(({ entry }) => entry ?? []);
    if (entries.length < tasks.length || this.entries >= this.most || this.characters > MAX_CHARACTERS) {
      await this.journal.checkpoint(this.capture());
      this.entries = this.characters = 0;
    }
    if (entries.length > 0) await this.journal.append(entries);
    this.entries += entries.length;
    for (const entry of entries) this.characters += entry.length;
  }

  private async drain(): Promise<void> {
    this.busy = true;
    while (this.queue.length > 0) {
      // A checkpoint goes alone, so that it holds every request before it.
      const pause = this.queue.findIndex(({ entry }) => entry === undefined);
      const tasks = this.queue.splice(0, pause < 0 ? this.queue.length : Math.max(pause, 1));
      try {
        await this.store(tasks);
      } catch (cause) {
        // Part of the write may have landed; the next checkpoint drops it.
        this.entries = Number.POSITIVE_INFINITY;
        const message = `The journal cannot be written (${(cause as Error)?.message}), so nothing was learnt. Try again once it can.`;
        for (const task of tasks) task.fail(new FreshetError("UNAVAILABLE", message, { cause }));
        continue;
      }
      for (const task of tasks) {
        try {
          task.run();
        } catch (error) {
          task.fail(error);
        }
      }
    }
    this.busy = false;
  }
}
