// A command declares its flags once. Parsing, their types and the help text follow from that.
import { parseArgs } from "node:util";
import { UsageError } from "../errors.js";

/** A flag. It is a switch unless it has a `value`, which names the value in the help text. */
export interface Flag {
  readonly help: string;
  readonly value?: string;
  readonly repeats?: true;
}

export type Flags = { readonly [name: string]: Flag };
export type FlagValues<F extends Flags> = {
  readonly [K in keyof F]?: F[K] extends { repeats: true }
    ? string[]
    : F[K] extends { value: string }
      ? string
      : boolean;
};

export function badUsage(message: string): UsageError {
  return new UsageError("INVALID_OPTION", message);
}

/** The value of a numeric flag. */
export function numberFlag(
  name: string,
  text: string | undefined,
  least: number,
  most: number,
  whole = true,
): number | undefined {
  if (text === undefined) return undefined;
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  throw badUsage(`--${name} must be a ${whole ? "whole " : ""}number from ${least} to ${most}, not "${text}".`);
}

interface Definition<F extends Flags> {
  /** The command with its operands, as "predict MODEL FILE". Brackets mark an optional one, and "..." a repeated one. */
  readonly usage: string;
  readonly about: string;
  readonly flags: F;
  run(operands: string[], flags: FlagValues<F>): Promise<void> | void;
}

function helpText({ usage, about, flags }: Definition<Flags>): string {
  const rows = Object.entries(flags).map(([name, { value, help }]) => [`--${name} ${value ?? ""}`, help]);
  const width = Math.max(0, ...rows.map(([left]) => left.length));
  return `freshet ${usage}\n\n${about}\n\n${rows.map(([left, help]) => `  ${left.padEnd(width)}  ${help}\n`).join("")}`;
}

/** Makes the function that a command's file exports as `main`. */
export function command<const F extends Flags>(definition: Definition<F>): (args: string[]) => Promise<void> {
  const [name, ...operands] = definition.usage.split(" ");
  const hint = `See "freshet ${name} --help".`;
  const options = Object.fromEntries(
    Object.entries(definition.flags).map(([flag, { value, repeats }]) => [
      flag,
      { type: value ? "string" : "boolean", multiple: repeats === true } as const,
    ]),
  );
  const parse = (args: string[]) => {
    try {
      return parseArgs({ args, options, allowPositionals: true });
    } catch (error) {
      throw badUsage(`${(error as Error).message.split(/\.\s/)[0]}. ${hint}`);
    }
  };
  return async (args) => {
    if (args.includes("--help") || args.includes("-h")) {
      process.stdout.write(helpText(definition as Definition<Flags>));
      return;
    }
    const { positionals, values } = parse(args);
    const least = operands.filter((operand) => !operand.startsWith("[")).length;
    const most = definition.usage.includes("...") ? Number.POSITIVE_INFINITY : operands.length;
    if (positionals.length < least || positionals.length > most)
      throw badUsage(`Usage: freshet ${definition.usage}. ${hint}`);
    await definition.run(positionals, values as FlagValues<F>);
  };
}
