import { integer, type Option, optional } from "../core/options.js";
import { Part } from "../core/part.js";

export function windowOption(): Option<number | undefined> {
  return optional(integer(1, 1, 10_000_000, "Cover only this many of the latest rows. By default all."));
}

/** The latest rows, each being a few values. */
export class Window<Entry extends unknown[]> extends Part {
  readonly state = { entries: [] as Entry[], next: 0 };

  constructor(private readonly size: number) {
    super();
  }

  push(entry: Entry): void {
    const { state } = this;
    state.entries[state.next] = entry;
    state.next = (state.next + 1) % this.size;
  }

  /** The entries, oldest first. */
  entries(): Entry[] {
    const { entries, next } = this.state;
    return [...entries.slice(next), ...entries.slice(0, next)];
  }
}
