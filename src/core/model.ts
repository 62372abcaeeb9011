import { encodeSnapshot } from "./format.js";
import { type Given, type Resolved, resolveOptions, type Schema } from "./options.js";
import { Part } from "./part.js";
import { capture, revive, rewind } from "./snapshot.js";
import { type ModelClass, schemaOf } from "./spec.js";

/** Anything in the catalogue: it takes one object of options, and can be saved and cloned. */
export abstract class Model<S extends object = object> extends Part {
  /** @hidden */
  static readonly sharedOptions: Schema = {};

  /** The options, with defaults filled in. */
  readonly options: Resolved<S>;
  /**
   * How the file that it learnt was read, as plain JSON. It is saved and cloned with the model; only `io` reads it.
   * @hidden
   */
  fileSchema: object | undefined = undefined;

  constructor(options?: Given<S>) {
    super();
    const schema = schemaOf(this.type);
    const given = options instanceof Model && "model" in schema ? { model: options } : options;
    this.options = resolveOptions(this.name, schema, given) as Resolved<S>;
  }

  /** @hidden */
  get type(): ModelClass {
    return this.constructor as unknown as ModelClass;
  }

  /** The name in the catalogue. */
  get name(): string {
    return this.type.spec.name;
  }

  /** What kind of model this is; see `Spec.task`. */
  get task(): string {
    return this.type.spec.task;
  }

  /**
   * The model's `state` as `own`, beside the parts that its base classes keep.
   * @hidden
   */
  savedState(): Record<string, object> {
    return { own: this.state };
  }

  /** The whole model as bytes, which are the same in every runtime. Read them with `load` or `restore`. */
  save(): Uint8Array<ArrayBuffer> {
    return encodeSnapshot(capture(this));
  }

  /** An independent copy, with everything learnt so far. */
  clone(): this {
    return revive(capture(this)) as this;
  }

  /**
   * Runs `work`, and undoes all that it did to the model if it throws. It costs a copy of the model.
   * @hidden
   */
  atomically<T>(work: () => T): T {
    const before = capture(this);
    try {
      return work();
    } catch (error) {
      rewind(this, before);
      throw error;
    }
  }

  /**
   * Forgets all that was learnt.
   * @hidden
   */
  reset(): void {
    rewind(this, capture(new this.type(this.options as never)));
  }
}
