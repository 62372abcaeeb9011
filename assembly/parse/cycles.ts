/** sin(2 pi turns), by its Taylor series. The library's sine would add its tables to every bundle that reads records. */
export function sineOfTurns(turns: f64): f64 {
  const near = turns - nearest(turns);
  const x = 2 * Math.PI * (abs(near) > 0.25 ? copysign(0.5, near) - near : near);
  let sum: f64 = 1;
  for (let n: f64 = 20; n > 0; n -= 2) sum = 1 - (sum * x * x) / (n * (n + 1));
  return x * sum;
}
