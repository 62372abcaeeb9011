import { expect } from "vitest";
import { FreshetError } from "../../src/index.js";

/** Asserts that two numbers, or nested arrays of them, differ by at most `tolerance` times the larger of 1 and the expected. */
export function expectClose(actual, expected, tolerance = 1e-9, place = "value") {
  if (typeof expected === "number") {
    const close = Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
    if (!close) expect.fail(`${place} is ${actual}, expected ${expected} within ${tolerance}`);
    return;
  }
  expect(actual.length, `length of ${place}`).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) expectClose(actual[i], expected[i], tolerance, `${place}[${i}]`);
}

/** Asserts that two byte arrays are equal, without printing them. */
export function expectSameBytes(actual, expected, what = "saved bytes") {
  expect(Buffer.compare(actual, expected), `${what} differ`).toBe(0);
}

/** Asserts that `attempt` throws one of our errors, with a matching message, and leaves the model as it was. */
export function expectRefused(model, attempt, message = /./) {
  const before = model.save();
  let error;
  try {
    attempt();
  } catch (thrown) {
    error = thrown;
  }
  expect(error, `${attempt} must be refused`).toBeInstanceOf(FreshetError);
  expect(error.code).not.toBe("INTERNAL");
  expect(error.message).toMatch(message);
  expectSameBytes(model.save(), before, `after ${attempt}, the saved bytes`);
  return error;
}

/** Asserts that every number inside a value is finite. */
export function expectFinite(value) {
  if (typeof value === "number" && !Number.isFinite(value)) expect.fail(`found ${value}`);
  if (typeof value === "object" && value !== null) for (const item of Object.values(value)) expectFinite(item);
}
