/** The stable reasons for which Freshet refuses something. */
export type ErrorCode =
  | "INVALID_OPTION"
  | "UNKNOWN_MODEL"
  | "INVALID_ROW"
  | "WRONG_WIDTH"
  | "INVALID_LABEL"
  | "TOO_MANY_CLASSES"
  | "INVALID_WEIGHT"
  | "INVALID_FILE"
  | "DAMAGED_MODEL"
  | "NEWER_FORMAT"
  | "TOO_LARGE"
  | "NOT_READY"
  | "UNSUPPORTED"
  | "CANNOT_MERGE"
  | "INVALID_MESSAGE"
  | "UNAUTHORIZED"
  | "FORBIDDEN"
  | "NOT_FOUND"
  | "UNAVAILABLE"
  | "NO_WEBASSEMBLY"
  | "INTERNAL";

/** The base of every error that Freshet throws. Branch on `code`; the message is for people and may change. */
export class FreshetError extends Error {
  override name = "FreshetError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** An option, a model name or a call that the model does not support. */
export class UsageError extends FreshetError {
  override name = "UsageError";
}

/** A row, label, weight or data file that cannot be used. */
export class DataError extends FreshetError {
  override name = "DataError";
}

/** Bytes that are not a saved model which this version can read. */
export class FormatError extends FreshetError {
  override name = "FormatError";
}

/** A request that exceeds a stated limit. */
export class LimitError extends FreshetError {
  override name = "LimitError";
}

/** A short rendering of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return ArrayBuffer.isView(value) ? `a ${value.constructor.name}` : "an object";
}

/** Puts the place, such as "Row 3", in front of the message of one of our errors. */
export function located(error: unknown, place: string): unknown {
  if (error instanceof FreshetError) error.message = `${place}: ${error.message}`;
  return error;
}
