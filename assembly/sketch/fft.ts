// A float32 FFT for convolution. A signal is n real parts and then n imaginary ones, n being a power of two from 16.
// The spectrum comes in a scrambled order, which `inverseFft` expects, so no pass is spent on sorting it.
// `twiddles` is laid out like a signal, and holds exp(-i pi k / half) at half + k, for each power of two `half`.
import { at32, mulAdd32, storeTransposed } from "./single";

// @inline
function mulSub32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

// @inline
function transposeAt(p: usize): void {
  storeTransposed(p, v128.load(p), v128.load(p, 16), v128.load(p, 32), v128.load(p, 48));
}

/** Transforms of length 4 across four vectors. With the planes swapped it is the inverse. */
// @inline
function acrossFour(re: usize, im: usize): void {
  const evenRe = f32x4.add(v128.load(re), v128.load(re, 32));
  const lowRe = f32x4.sub(v128.load(re), v128.load(re, 32));
  const oddRe = f32x4.add(v128.load(re, 16), v128.load(re, 48));
  const highRe = f32x4.sub(v128.load(re, 16), v128.load(re, 48));
  const evenIm = f32x4.add(v128.load(im), v128.load(im, 32));
  const lowIm = f32x4.sub(v128.load(im), v128.load(im, 32));
  const oddIm = f32x4.add(v128.load(im, 16), v128.load(im, 48));
  const highIm = f32x4.sub(v128.load(im, 16), v128.load(im, 48));
  v128.store(re, f32x4.add(evenRe, oddRe));
  v128.store(re, f32x4.add(lowRe, highIm), 16);
  v128.store(re, f32x4.sub(evenRe, oddRe), 32);
  v128.store(re, f32x4.sub(lowRe, highIm), 48);
  v128.store(im, f32x4.add(evenIm, oddIm));
  v128.store(im, f32x4.sub(lowIm, highRe), 16);
  v128.store(im, f32x4.sub(evenIm, oddIm), 32);
  v128.store(im, f32x4.add(lowIm, highRe), 48);
}

/** Decimation in frequency, in place. */
export function fft(x: usize, n: i32, twiddles: usize): void {
  const plane = (<usize>n) << 2;
  for (let gap = plane >> 1; gap >= 16; gap >>= 1) {
    for (let k: usize = 0; k < gap; k += 16) {
      const wRe = v128.load(twiddles + gap + k);
      const wIm = v128.load(twiddles + plane + gap + k);
      for (let p = x + k; p < x + plane; p += 2 * gap) {
        const aRe = v128.load(p);
        const bRe = v128.load(p + gap);
        const aIm = v128.load(p + plane);
        const bIm = v128.load(p + plane + gap);
        const re = f32x4.sub(aRe, bRe);
        const im = f32x4.sub(aIm, bIm);
        v128.store(p, f32x4.add(aRe, bRe));
        v128.store(p + plane, f32x4.add(aIm, bIm));
        v128.store(p + gap, mulSub32(f32x4.mul(re, wRe), im, wIm));
        v128.store(p + plane + gap, mulAdd32(f32x4.mul(re, wIm), im, wRe));
      }
    }
  }
  for (let p = x; p < x + plane; p += 64) {
    transposeAt(p);
    transposeAt(p + plane);
    acrossFour(p, p + plane);
  }
}

/** Undoes `fft`, but for a factor of n. */
export function inverseFft(x: usize, n: i32, twiddles: usize): void {
  const plane = (<usize>n) << 2;
  for (let p = x; p < x + plane; p += 64) {
    acrossFour(p + plane, p);
    transposeAt(p);
    transposeAt(p + plane);
  }
  for (let gap: usize = 16; gap < plane; gap <<= 1) {
    for (let k: usize = 0; k < gap; k += 16) {
      const wRe = v128.load(twiddles + gap + k);
      const wIm = v128.load(twiddles + plane + gap + k);
      for (let p = x + k; p < x + plane; p += 2 * gap) {
        const aRe = v128.load(p);
        const bRe = v128.load(p + gap);
        const aIm = v128.load(p + plane);
        const bIm = v128.load(p + plane + gap);
        const re = mulAdd32(f32x4.mul(bRe, wRe), bIm, wIm);
        const im = mulSub32(f32x4.mul(bIm, wRe), bRe, wIm);
        v128.store(p, f32x4.add(aRe, re));
        v128.store(p + plane, f32x4.add(aIm, im));
        v128.store(p + gap, f32x4.sub(aRe, re));
        v128.store(p + plane + gap, f32x4.sub(aIm, im));
      }
    }
  }
}

/** x *= y, for two spectra. */
export function multiplySpectra(x: usize, y: usize, n: i32): void {
  const plane = (<usize>n) << 2;
  for (const end = at32(x, n); x < end; x += 16, y += 16) {
    const re = v128.load(x);
    const im = v128.load(x + plane);
    const yRe = v128.load(y);
    const yIm = v128.load(y + plane);
    v128.store(x, mulSub32(f32x4.mul(re, yRe), im, yIm));
    v128.store(x + plane, mulAdd32(f32x4.mul(re, yIm), im, yRe));
  }
}
