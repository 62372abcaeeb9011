// Modified Bessel functions of the second kind.

const EULER: f64 = 0.5772156649015329;

/** K0(z) / K1(z) for z > 0. Neither is formed for large z, where both underflow. */
export function besselRatio(z: f64): f64 {
  if (z > 2) {
    // Temme's continued fraction, from its far end.
    let rest: f64 = 0;
    for (let k = 6 + floor(60 / z); k > 0; k--) rest = ((k - 0.5) * (k - 0.5)) / (2 * (z + k) - rest);
    return z / (z + 0.5 - rest);
  }
  // The power series of K0, I0 and I1; K1 follows from the Wronskian, I0 K1 + I1 K0 = 1 / z.
  let harmonic = -Math.log(z / 2) - EULER;
  let k0: f64 = 0;
  let i0: f64 = 0;
  let i1: f64 = 0;
  for (let k: f64 = 1, term: f64 = 1; term > 1e-18; k++) {
    k0 += term * harmonic;
    i0 += term;
    i1 += (term * z) / (2 * k);
    harmonic += 1 / k;
    term *= (z * z) / (4 * k * k);
  }
  return (k0 * i0) / (1 / z - i1 * k0);
}
