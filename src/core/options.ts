// A model declares each option once. Checking, types, saving, help and the reference all follow from that.
import { describe, UsageError } from "../errors.js";

/** One option: its default, what it means, and what it accepts. */
export interface Option<T> {
  readonly default: T;
  readonly description: string;
  /** What is accepted, in words that follow "must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

export type Schema = { readonly [name: string]: Option<unknown> };
/** The options as a model sees them, with defaults filled in. */
export type Resolved<S> = { readonly [K in keyof S]: S[K] extends Option<infer T> ? T : never };
/** The options as a user gives them. */
export type Given<S> = { readonly [K in keyof S]?: (S[K] extends Option<infer T> ? T : never) | undefined };

/** An option of any kind. */
export function option<T>(
  value: T,
  expected: string,
  accepts: (value: unknown) => boolean,
  description: string,
): Option<T> {
  return { default: value, description, expected, accepts };
}

/** A number that passes `test`. */
export function number(
  value: number,
  expected: string,
  test: (n: number) => boolean,
  description: string,
): Option<number> {
  return option(value, expected, (given) => typeof given === "number" && test(given), description);
}

export function finite(value: number, description: string): Option<number> {
  return number(value, "a finite number", Number.isFinite, description);
}

export function positive(value: number, description: string): Option<number> {
  return number(value, "a finite number above 0", (n) => n > 0 && n < Infinity, description);
}

export function nonNegative(value: number, description: string): Option<number> {
  return number(value, "a finite number, 0 or more", (n) => n >= 0 && n < Infinity, description);
}

/** A number between 0 and 1. `ends` says which ends are allowed, as in "(0, 1]". */
export function fraction(
  value: number,
  ends: "(0, 1)" | "(0, 1]" | "[0, 1)" | "[0, 1]",
  description: string,
): Option<number> {
  const test = (n: number): boolean => (ends[0] === "[" ? n >= 0 : n > 0) && (ends[5] === "]" ? n <= 1 : n < 1);
  return number(value, `a number in ${ends}`, test, description);
}

export function integer(value: number, least: number, most: number, description: string): Option<number> {
  const test = (n: number): boolean => Number.isInteger(n) && n >= least && n <= most;
  return number(value, `a whole number from ${least} to ${most}`, test, description);
}

export function flag(value: boolean, description: string): Option<boolean> {
  return option(value, "true or false", (given) => typeof given === "boolean", description);
}

/** One of `choices`, of which the first is the default. */
export function choice<const T extends string>(choices: readonly [T, ...T[]], description: string): Option<T> {
  const expected = `one of ${choices.map(describe).join(", ")}`;
  return option(choices[0], expected, (given) => choices.includes(given as T), description);
}

/** Like `base`, but unset by default. Its description should say what happens then. */
export function optional<T>(base: Option<T>): Option<T | undefined> {
  return { ...base, default: undefined };
}

/** An array of what `item` accepts. */
export function list<T>(value: readonly T[], item: Option<T>, description: string): Option<readonly T[]> {
  const accepts = (given: unknown): boolean => Array.isArray(given) && Array.from(given).every(item.accepts);
  return option(value, `an array, each item being ${item.expected}`, accepts, description);
}

export function seed(): Option<number> {
  return number(0, "a whole number", Number.isSafeInteger, "Fixes every random draw.");
}

/** The error for an option that fails a check which involves other options or the data. */
export function invalidOption(owner: string, name: string, problem: string): UsageError {
  return new UsageError("INVALID_OPTION", `${owner}: option "${name}" ${problem}.`);
}

function frozenCopy(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenCopy)) : value;
}

/** Checks options against their schema and fills in the defaults. */
export function resolveOptions<S extends Schema>(owner: string, schema: S, given: unknown = {}): Resolved<S> {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new UsageError("INVALID_OPTION", `${owner} takes one object of options, not ${describe(given)}.`);
  }
  const names = Object.keys(schema);
  for (const name of Object.keys(given)) {
    if (!names.includes(name))
      throw invalidOption(owner, name, `is unknown. The options are: ${names.join(", ") || "none"}`);
  }
  const resolved: Record<string, unknown> = {};
  for (const name of names) {
    const value: unknown = Reflect.get(given, name);
    const { accepts, expected } = schema[name];
    if (value !== undefined && !accepts(value))
      throw invalidOption(owner, name, `must be ${expected}, not ${describe(value)}`);
    resolved[name] = value === undefined ? schema[name].default : frozenCopy(value);
  }
  return Object.freeze(resolved) as Resolved<S>;
}
