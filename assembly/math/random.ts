// xoshiro256++ (Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators") on 32 bytes of state.
// Saved models hold this state or only a seed, so every draw here is part of the saved format and must never change.
import { getInt, set, setInt } from "./access";

const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** The output function of SplitMix64. */
export function mix(z: u64): u64 {
  z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >>> 27)) * 0x94d049bb133111eb;
  return z ^ (z >>> 31);
}

/** Starts a generator. Each (seed, stream) pair of whole numbers gives an unrelated sequence. */
export function seedRandom(state: usize, seed: f64, stream: f64): void {
  let z = mix(<u64>(<i64>seed) + GOLDEN) ^ mix(<u64>(<i64>stream));
  for (let word: usize = 0; word < 32; word += 8) {
    z += GOLDEN;
    store<u64>(state + word, mix(z));
  }
}

// @inline
export function nextBits(state: usize): u64 {
  const s0 = load<u64>(state);
  const s1 = load<u64>(state, 8);
  const s2 = load<u64>(state, 16) ^ s0;
  const s3 = load<u64>(state, 24);
  store<u64>(state, s0 ^ s3 ^ s1);
  store<u64>(state, s1 ^ s2, 8);
  store<u64>(state, s2 ^ (s1 << 17), 16);
  store<u64>(state, rotl<u64>(s3 ^ s1, 45), 24);
  return rotl<u64>(s0 + s3, 23) + s0;
}

/** In [0, 1). */
export function uniform(state: usize): f64 {
  return <f64>(<i64>(nextBits(state) >>> 11)) / 9007199254740992.0;
}

/** A whole number in [0, bound). */
export function below(state: usize, bound: i32): i32 {
  return <i32>(uniform(state) * <f64>bound);
}

/** Standard normal, by the polar method. Its second value is dropped, so that the state stays 32 bytes. */
export function normal(state: usize): f64 {
  let a: f64 = 0;
  let radius: f64 = 0;
  while (radius >= 1 || radius === 0) {
    a = 2 * uniform(state) - 1;
    const b = 2 * uniform(state) - 1;
    radius = a * a + b * b;
  }
  return a * sqrt((-2 * Math.log(radius)) / radius);
}

export function fillNormal(state: usize, out: usize, n: i32, deviation: f64): void {
  for (let i = 0; i < n; i++) set(out, i, deviation * normal(state));
}

export function fillUniform(state: usize, out: usize, n: i32, low: f64, high: f64): void {
  for (let i = 0; i < n; i++) set(out, i, low + (high - low) * uniform(state));
}

/** Writes 0 to n - 1 as int32, in random order. */
export function permutation(state: usize, out: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    const j = below(state, i + 1);
    setInt(out, i, getInt(out, j));
    setInt(out, j, i);
  }
}
