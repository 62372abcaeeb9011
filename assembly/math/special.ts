// Powers, trigonometry and the normal distribution.

export function pow(base: f64, exponent: f64): f64 {
  return Math.pow(base, exponent);
}

export function sin(x: f64): f64 {
  return Math.sin(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function normalDensity(x: f64): f64 {
  return 0.3989422804014327 * Math.exp(-0.5 * x * x);
}

/** P(Z > x) / density(x) for x >= 2, by Laplace's continued fraction. It does not underflow as the tail does. */
export function millsRatio(x: f64): f64 {
  let rest = x;
  for (let k = 10 + <i32>(450 / (x * x)); k > 0; k--) rest = x + <f64>k / rest;
  return 1 / rest;
}

export function normalCdf(x: f64): f64 {
  if (abs(x) >= 2) {
    const tail = normalDensity(x) * millsRatio(abs(x));
    return x < 0 ? tail : 1 - tail;
  }
  // x + x^3 / 3 + x^5 / (3 * 5) + ..., whose terms all have one sign.
  let term = x;
  let series = x;
  for (let k: f64 = 3; abs(term) > 1e-17 * abs(series); k += 2) {
    term *= (x * x) / k;
    series += term;
  }
  return 0.5 + normalDensity(x) * series;
}

/** The x with normalCdf(x) = p, for p in (0, 1). */
export function normalQuantile(p: f64): f64 {
  const tail = min(p, 1 - p);
  // Newton's method on the log of the distribution function, which is concave, climbs to the root from the left.
  let x = -sqrt(-2 * Math.log(tail));
  for (let round = 0; round < 12; round++) {
    const below = normalCdf(x);
    x -= (Math.log(below / tail) * below) / normalDensity(x);
  }
  return p < 0.5 ? x : -x;
}
