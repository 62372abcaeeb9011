import { MAX_WIDTH } from "../core/data.js";
import { checksum } from "../core/format.js";
import { Model } from "../core/model.js";
import { integer, number, optional, type Resolved, type Schema, seed } from "../core/options.js";
import { Part } from "../core/part.js";
import { DataError, describe, UsageError } from "../errors.js";
import { call, copyOut, release, requireMemory, scratchMark, scratchOf } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { fromPayload, type Layout, limitStep, range, sumOver, toPayload } from "./blocks.js";
import { badMessage, decode, encode, HEADER, type Message } from "./message.js";

export const MAX_CLIENTS = 1_000_000;

export const serverOptions = {
  clients: integer(1, 1, MAX_CLIENTS, "The number of clients. Their ids count from 0."),
  inputWidth: optional(
    integer(1, 1, MAX_WIDTH, "The width of every client's rows. By default the first update decides."),
  ),
  maxStep: number(
    100,
    "a number above 0, up to 1e30",
    (n) => n > 0 && n <= 1e30,
    "A longer step is shortened to this.",
  ),
  seed: seed(),
};

/** What every server keeps. */
class Rounds extends Part {
  readonly state = {
    parameters: new Vector(),
    round: 1,
    /** How many waits have ended: one a round, or two where clients must claim the right to upload. */
    barriers: 0,
    width: 0,
    updates: new Map<number, { blocks: number[]; steps: Float64Array }>(),
    /** The clients that missed a wait and have not spoken since. They are not waited for. */
    absent: new Map<number, true>(),
  };
}

/**
 * The server's side of a round. It answers messages and knows nothing of how they travel. A message may be late or
 * repeated; one that is refused changes nothing.
 */
export abstract class FederatedServer<S extends object = object> extends Model<S & typeof serverOptions> {
  static override readonly sharedOptions: Schema = serverOptions;

  protected abstract readonly layout: Layout;
  protected readonly shared = this.options as Resolved<typeof serverOptions>;
  protected readonly rounds = new Rounds();
  private readonly settings = new TextEncoder().encode(JSON.stringify({ name: this.name, options: this.options }));
  private readonly checksum = checksum(this.settings);
  private readonly offsets = [0];

  override savedState(): Record<string, object> {
    return { ...super.savedState(), rounds: this.rounds };
  }

  /** The round that is open, counting from 1. */
  get round(): number {
    return this.rounds.state.round;
  }

  /** How many waits have ended. When it changes, a message that got no reply is worth giving again. */
  get barriers(): number {
    return this.rounds.state.barriers;
  }

  /** The number of clients that are not waited for, since they missed a round and have not spoken since. */
  get absent(): number {
    return this.rounds.state.absent.size;
  }

  /** The most bytes that a client's message can hold. */
  get largestMessage(): number {
    const { sizes, trained } = this.layout;
    return HEADER + 4 * (sumOver(range(trained), sizes) + sizes.length);
  }

  /** The number of blocks that there are now. */
  protected get stored(): number {
    return this.layout.trained;
  }

  /** Makes room for the blocks that clients update. A constructor calls it once it has its layout. */
  protected allocate(): void {
    const { sizes, trained } = this.layout;
    for (const size of sizes) this.offsets.push(this.offsets[this.offsets.length - 1] + size);
    requireMemory(8 * this.offsets[sizes.length], this.name, "Use fewer or smaller models.");
    this.rounds.state.parameters.resize(this.offsets[trained]);
  }

  protected block(index: number): number {
    return this.rounds.state.parameters.ptr + 8 * this.offsets[index];
  }

  protected requireBlock(index: number, count: number = this.stored): void {
    if (Number.isInteger(index) && index >= 0 && index < count) return;
    throw new UsageError("INVALID_OPTION", `${this.name} has the models 0 to ${count - 1}, not ${describe(index)}.`);
  }

  /** A copy of the parameters of one kernel, model or snapshot. */
  parameters(index = 0): Float64Array {
    this.requireBlock(index);
    return call(() => copyOut(this.block(index), this.layout.sizes[index]));
  }

  /** Throws if an update of these blocks is not allowed from this client now. */
  protected admitUpdate(_message: Message): void {}

  /** Answers a claim, in a method that has them. */
  protected answerClaim(_message: Message): Uint8Array<ArrayBuffer> | undefined {
    throw badMessage(`is a claim, which ${this.name} does not take`);
  }

  /** Runs when a round closes, before the parameters move, and gives the factor on the sum of the steps. */
  protected closeRound(answered: number): number {
    return 1 / answered;
  }

  protected answer(message: Parameters<typeof encode>[0]): Uint8Array<ArrayBuffer> {
    return encode({ round: this.round, checksum: this.checksum, ...message });
  }

  /** Whether every client that is waited for is among these. */
  protected hasAll(answered: ReadonlyMap<number, unknown>): boolean {
    return answered.size + this.absent >= this.shared.clients;
  }

  /** Ends a wait, and stops waiting for the clients that are not among these. */
  protected passBarrier(answered: ReadonlyMap<number, unknown>): void {
    const { state } = this.rounds;
    state.barriers++;
    for (let client = 0; client < this.shared.clients; client++)
      if (!answered.has(client)) state.absent.set(client, true);
  }

  /** The reply to a client's message, or `undefined` if it must wait for other clients. */
  reply(bytes: Uint8Array): Uint8Array<ArrayBuffer> | undefined {
    const message = decode(bytes);
    const { kind, client, blocks, wanted } = message;
    const { sizes, common, trained } = this.layout;
    const { clients } = this.shared;
    if (client >= clients) throw badMessage(`is from client ${client}, but the ids are 0 to ${clients - 1}`);
    if (kind === "join") return this.answer({ kind: "settings", client, payload: this.settings });
    if (message.checksum !== this.checksum)
      throw badMessage("is from a client that joined a server with other settings");
    if (blocks.some((block) => block >= trained) || wanted.some((block) => block < common || block >= sizes.length)) {
      throw badMessage("names a block that there is not");
    }
    if (kind === "claim") return call(() => this.answerClaim(message));
    if (kind !== "fetch" && kind !== "update") throw badMessage(`is of the kind "${kind}", which only a server sends`);
    return call(() => {
      if (kind === "update" && message.round === this.round) {
        this.take(message);
        if (message.round === this.round) return undefined;
      }
      this.rounds.state.absent.delete(client);
      const extra = wanted.filter((block) => block < this.stored);
      const runs = extra.map((block) => [this.block(block), sizes[block]] as const);
      const payload = toPayload([[this.block(0), this.offsets[common]], ...runs]);
      return this.answer({ kind: "models", client, blocks: extra, payload });
    });
  }

  private take(message: Message): void {
    const { state } = this.rounds;
    const { client, blocks, detail: width } = message;
    const count = sumOver(blocks, this.layout.sizes);
    const steps = fromPayload(message, count);
    const expected = this.shared.inputWidth ?? (state.width || width);
    if (count > 0 && width !== expected) {
      throw new DataError(
        "WRONG_WIDTH",
        `Client ${client} has rows of width ${width}, but the others have ${expected}.`,
      );
    }
    this.admitUpdate(message);
    if (state.updates.has(client)) return;
    if (count > 0) state.width = width;
    state.absent.delete(client);
    state.updates.set(client, { blocks: [...blocks], steps: copyOut(steps, count) });
    if (this.hasAll(state.updates)) this.stopWaiting();
  }

  /** Goes on with the clients that have answered, as after a timeout. If none has, it does nothing. */
  stopWaiting(): void {
    const { state } = this.rounds;
    if (state.updates.size === 0) return;
    call(() => {
      const factor = this.closeRound(state.updates.size);
      const mark = scratchMark();
      // Adding in the order of the ids gives the same bits for every order of arrival.
      for (const [, { blocks, steps }] of [...state.updates].sort(([a], [b]) => a - b)) {
        let step = scratchOf(steps);
        for (const block of blocks) {
          const size = this.layout.sizes[block];
          limitStep(step, size, this.shared.maxStep);
          core.addScaled(this.block(block), -factor, step, size);
          step += 8 * size;
        }
        release(mark);
      }
    });
    this.passBarrier(state.updates);
    state.updates.clear();
    state.round++;
  }
}
