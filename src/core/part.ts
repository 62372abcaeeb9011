/**
 * A piece of a model with state of its own. Everything in `state` is saved, cloned and restored; nothing else is.
 *
 * State may hold numbers, strings, booleans, `undefined`, `null`, arrays, plain objects, `Map`s, `Float64Array`s,
 * `Int32Array`s, sparse rows, `Store`s, `Vector`s, `Table`s, models, and parts that the constructor has put there.
 * Loading may replace any value but a part, a store or a table, so reach the others through `this.state` each time.
 */
export abstract class Part {
  abstract readonly state: object;

  /** Runs after the state was replaced, to drop whatever was derived from it. */
  restored(): void {}
}

/** A list of parts whose length changes. Loading makes its items with `make`. */
export class PartList<T extends Part> extends Part {
  readonly state = { items: [] as T[] };

  constructor(readonly make: () => T) {
    super();
  }

  get items(): T[] {
    return this.state.items;
  }

  /** Appends a new part and returns it. */
  add(): T {
    const item = this.make();
    this.state.items.push(item);
    return item;
  }
}
