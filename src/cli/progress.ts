/** Writes a line to standard error. */
export function note(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${message}\n`);
}

/** A whole number with thousands separators. `toLocaleString` would take 20 ms to load its tables. */
export function counted(value: number): string {
  return Math.round(value)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Shows how far a pass has come: in place on a terminal, and now and then in a log. */
export class Progress {
  private readonly start = performance.now();
  private readonly interval = process.stderr.isTTY ? 200 : 5000;
  private due = this.start + this.interval;

  private pace(rows: number): string {
    const seconds = (performance.now() - this.start) / 1000;
    return `${counted(rows)} ${rows === 1 ? "row" : "rows"} in ${seconds.toFixed(2)} s (${counted(rows / seconds)} a second)`;
  }

  /** Call it after each batch of rows. `status` runs only when a line is due. */
  tick(rows: number, status: () => string): void {
    if (performance.now() < this.due) return;
    const line = `${this.pace(rows)}, ${status()}`;
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
    else note(line);
    this.due = performance.now() + this.interval;
  }

  finish(rows: number): void {
    note(this.pace(rows));
  }
}
