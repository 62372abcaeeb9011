// The journal of `freshet serve`. The checkpoint is the model's own file; MODEL.log holds the rest, as records of a
// length, a CRC-32 and that many bytes. The first record is the checksum of the model that the log follows, and then
// the ledger; each other is one request.
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { dirname } from "node:path";
import { checksum } from "../core/format.js";
import { FormatError } from "../errors.js";
import type { Checkpoint, Journal } from "../server/journal.js";
import { writeAtomically } from "./model-file.js";
import { note } from "./progress.js";

/** A saved model ends in its checksum. */
const markOf = (model: Uint8Array): Buffer => Buffer.from(model.subarray(-4));

function record(body: Buffer): Buffer {
  const head = Buffer.alloc(8);
  head.writeUInt32LE(body.length, 0);
  head.writeUInt32LE(checksum(body), 4);
  return Buffer.concat([head, body]);
}

/** The whole records of a file, up to the first that a crash cut short. */
function readRecords(path: string): Buffer[] {
  const bytes = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
  const records: Buffer[] = [];
  let offset = 0;
  while (offset + 8 < bytes.length) {
    const length = bytes.readUInt32LE(offset);
    const body = bytes.subarray(offset + 8, offset + 8 + length);
    if (length === 0 || body.length < length || checksum(body) !== bytes.readUInt32LE(offset + 4)) break;
    records.push(body);
    offset += 8 + length;
  }
  if (offset < bytes.length) note(`${path} ends in ${bytes.length - offset} bytes that are no whole request; ignored.`);
  return records;
}

/** Makes the renames so far last through a loss of power. Windows cannot open a folder. */
function syncFolder(path: string): void {
  if (process.platform === "win32") return;
  const folder = openSync(dirname(path), "r");
  fsyncSync(folder);
  closeSync(folder);
}

export class FileJournal implements Journal {
  readonly saved: Journal["saved"];
  /** Whether the log holds requests that the model's file does not. */
  isAhead: boolean;
  private readonly log: string;
  private readonly nextLog: string;
  /** The marks that the model's file may have, unless another program replaced it. */
  private marks: Buffer[];
  private file: FileHandle | undefined;

  constructor(private readonly path: string) {
    this.log = `${path}.log`;
    this.nextLog = `${path}.log.next`;
    const model = readFileSync(path);
    this.marks = [markOf(model)];
    const follows = (head: Buffer | undefined): boolean => head?.subarray(0, 4).equals(markOf(model)) ?? false;
    if (follows(readRecords(this.nextLog)[0])) renameSync(this.nextLog, this.log);
    rmSync(this.nextLog, { force: true });
    const [head, ...entries] = readRecords(this.log);
    this.isAhead = entries.length > 0;
    if (follows(head)) {
      this.saved = { model, ledger: head.subarray(4), entries: entries.map(String) };
    } else if (this.isAhead) {
      const remedy = "Put back the model that it follows, or delete the log to give them up.";
      throw new FormatError(
        "DAMAGED_MODEL",
        `${this.log} holds ${entries.length} requests for another model. ${remedy}`,
      );
    }
  }

  async append(entries: readonly string[]): Promise<void> {
    this.isAhead = true;
    this.file ??= await open(this.log, "a");
    await this.file.appendFile(Buffer.concat(entries.map((entry) => record(Buffer.from(entry)))));
    await this.file.datasync();
  }

  /** Replacing the model's file is the atomic step: whichever log follows that file is the one that counts. */
  async checkpoint({ model, ledger }: Checkpoint): Promise<void> {
    const found = markOf(readFileSync(this.path));
    if (!this.marks.some((mark) => mark.equals(found))) throw new Error(`another program replaced ${this.path}`);
    await this.close();
    this.marks = [found, markOf(model)];
    writeAtomically(this.nextLog, record(Buffer.concat([markOf(model), ledger])));
    syncFolder(this.path);
    writeAtomically(this.path, model);
    syncFolder(this.path);
    renameSync(this.nextLog, this.log);
    syncFolder(this.path);
    this.marks = [markOf(model)];
    this.isAhead = false;
  }

  async close(): Promise<void> {
    const { file } = this;
    this.file = undefined;
    await file?.close();
  }
}
