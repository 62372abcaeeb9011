import type { Input } from "../core/data.js";
import { type ByLabel, Forecast } from "../core/forecast.js";
import { Guard, levelOfNumber } from "../core/guard.js";
import type { Label } from "../core/labels.js";
import { integer, type Resolved, resolveOptions, type Schema, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { type Row, stage } from "../core/row.js";
import { RowModel, rowOptions } from "../core/row-model.js";
import { describe, UsageError } from "../errors.js";
import { call, copyOut, read, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { Layout } from "./blocks.js";
import { Link, NO_STEPS, REPLIES, type Steps } from "./link.js";
import { badMessage, decode, encode } from "./message.js";
import { targetOf } from "./predictors.js";
import { MAX_CLIENTS, serverOptions } from "./server.js";

const clientOptions = {
  id: integer(0, 0, MAX_CLIENTS - 1, "Which of the server's clients this is, counting from 0."),
  seed: seed(),
  guard: rowOptions.guard,
};

/** What a client works out from its server's settings. */
export interface Terms {
  readonly settings: Resolved<typeof serverOptions> & { readonly classes?: readonly Label[] | undefined };
  readonly layout: Layout;
  /** Whether an update must be claimed and granted first. */
  readonly claims?: boolean;
}

/**
 * The client's side of a round: `predict`, `learn`, and then pass each `message()` to the server and its reply to
 * `receive`, until there is none. Rows and targets are never part of a message.
 */
export abstract class FederatedClient<S extends object = object, T extends Terms = Terms> extends RowModel<
  S & typeof clientOptions
> {
  static override readonly sharedOptions: Schema = clientOptions;

  private readonly own = this.options as Resolved<typeof clientOptions>;
  protected readonly link = new Link();
  protected readonly random = new Random(this.own.seed, this.own.id);
  private readonly targetGuard = new Guard();
  private derived: T | undefined = undefined;

  /** The options of each kind of server that it works with, by name. */
  protected abstract readonly servers: { readonly [name: string]: Schema };
  /** Works out the terms, or throws if this client cannot meet them. It changes nothing. */
  protected abstract derive(settings: object): T;
  /** Sizes the state, on joining. */
  protected abstract begin(): void;
  /** Draws the blocks for the given round, beyond the common ones, in rising order. */
  protected abstract plan(round: number): number[];
  /** Scratch with the prediction, or with the probability of each class. */
  protected abstract output(row: Row): number;
  /** Learns a row, and gives the round's steps if it ends one. `target` is a number or the index of a class. */
  protected abstract update(row: Row, target: number): Steps | undefined;
  /** Runs when the models of a new round have come. */
  protected arrived(): void {}

  override savedState(): Record<string, object> {
    return { ...super.savedState(), link: this.link, random: this.random, targetGuard: this.targetGuard };
  }

  override restored(): void {
    this.derived = undefined;
  }

  /** The round whose models it holds; 0 before the first. */
  get round(): number {
    return this.link.state.round;
  }

  override get outliers(): number {
    return super.outliers + this.targetGuard.state.stopped;
  }

  protected get terms(): T {
    this.derived ??= this.termsOf(this.link.state.settings);
    return this.derived;
  }

  private termsOf(settings: string): T {
    let server: { name: string; options: unknown };
    try {
      server = { ...JSON.parse(settings) };
    } catch {
      throw badMessage("holds settings that are not JSON");
    }
    if (!Object.hasOwn(this.servers, server.name)) {
      const known = Object.keys(this.servers).join(" or ");
      throw new UsageError("UNSUPPORTED", `${this.name} works with ${known}, not ${describe(server.name)}.`);
    }
    return this.derive(resolveOptions(server.name, { ...this.servers[server.name], ...serverOptions }, server.options));
  }

  /** The message that the server must answer before the next row can be learnt, if any. It may be sent many times. */
  message(): Uint8Array<ArrayBuffer> | undefined {
    const { due: kind, round, checksum, upload, uploaded: blocks, held, needed } = this.link.state;
    const client = this.own.id;
    if (kind === undefined) return undefined;
    if (kind === "join" || kind === "claim") return encode({ kind, round, client, checksum, blocks });
    const wanted = needed.filter((block) => block < this.terms.layout.trained || !held.includes(block));
    return encode({ kind, round, client, checksum, blocks, wanted, detail: this.width, payload: upload.toBytes() });
  }

  /** Takes the server's reply to `message()`. One that is refused changes nothing. */
  receive(reply: Uint8Array): void {
    const { state } = this.link;
    const message = decode(reply);
    const fits = message.client === this.own.id && (state.due === "join" || message.checksum === state.checksum);
    if (!fits || !state.due || message.kind !== REPLIES[state.due]) throw badMessage("is not the reply that is due");
    call(() => {
      if (message.kind === "models") {
        this.link.takeModels(message, this.terms.layout);
        this.arrived();
      } else if (message.kind === "grant") {
        if (!message.detail) this.link.clearUpload();
        state.due = "update";
      } else {
        const settings = new TextDecoder().decode(message.payload);
        this.derived = this.termsOf(settings);
        Object.assign(state, { settings, checksum: message.checksum, due: "fetch" });
        this.begin();
        state.needed = this.plan(message.round);
      }
    });
  }

  protected override widthAfter(row: Row): number {
    return this.terms.settings.inputWidth ?? super.widthAfter(row);
  }

  private staging(x: Input, learning: boolean): Row {
    if (learning ? this.link.state.due : this.round === 0) {
      const remedy = "Call exchangeOverHttp or exchangeInProcess before the first row, and after each that is learnt.";
      throw new UsageError("NOT_READY", `${this.name} has a message that its server must answer first. ${remedy}`);
    }
    const row = stage(x, this.staged);
    this.admitToLearn(row);
    const width = this.widthAfter(row);
    if (row.indices === 0 && row.width !== width) throw this.wrongWidth(row.width, width);
    return row;
  }

  private outputFor(x: Input): number {
    const row = this.staging(x, false);
    const width = this.widthAfter(row);
    if (row.indices === 0) return this.output(row);
    const values = scratch(width);
    core.foldRow(values, width, row.values, row.indices, row.count);
    return this.output(row.setDense(values, width));
  }

  /** A number, or one of the server's `classes`. It changes nothing, and uses the last models that came. */
  predict(x: Input): Label {
    return call(() => {
      const output = this.outputFor(x);
      const { classes } = this.terms.settings;
      return classes ? classes[core.argMax(output, classes.length)] : read(output, 0);
    });
  }

  /** The probability of each of the server's `classes`; empty if it has none. */
  predictProba(x: Input): ByLabel<Label> {
    return call(() => {
      const output = this.outputFor(x);
      const { classes = [] } = this.terms.settings;
      return Object.assign(new Forecast(), { classes }).byLabel([...copyOut(output, classes.length)]);
    });
  }

  /** Learns a row, which ends this client's part in a round. A refused row changes nothing. */
  learn(x: Input, y: Label): void {
    call(() => {
      const { state } = this.link;
      const row = this.staging(x, true);
      const { settings, claims } = this.terms;
      const target = targetOf(y, settings.classes);
      const isPlain = !this.own.guard || settings.classes !== undefined;
      const passes = this.passesGuard(row) && (isPlain || this.targetGuard.passes(levelOfNumber(target)));
      // A row that is left out still answers the round, so that the others need not wait.
      const steps = passes ? this.update(this.accept(row), target) : this.skip();
      if (passes) this.shape.state.rows++;
      if (!steps) return;
      this.link.setUpload(steps, this.terms.layout, settings.maxStep);
      state.needed = this.plan(state.round + 1);
      state.due = claims ? "claim" : "update";
    });
  }

  /** Stands in for `update` when the guard leaves a row out. */
  protected skip(): Steps | undefined {
    return NO_STEPS;
  }
}
