// The strategies as their papers print them, in plain float64. Each maps the days to the weights after every day.
import { dot } from "../support/data.js";

export const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const centred = (v) => v.map((value) => value - mean(v));
const normalized = (v) => v.map((value) => value / sum(v));
const uniform = (n) => new Array(n).fill(1 / n);

/** The projection on the simplex, by sorting. */
export function project(v) {
  const sorted = v.toSorted((a, b) => b - a);
  const threshold = Math.max(...sorted.map((_, k) => (sum(sorted.slice(0, k + 1)) - 1) / (k + 1)));
  return v.map((value) => Math.max(value - threshold, 0));
}

function follow(days, step) {
  let b = uniform(days[0].length);
  return days.map((x, t) => {
    b = step(b, x, t + 1);
    return b;
  });
}

export function simpleForecasts(days, window) {
  const prices = [days[0].map(() => 1)];
  return days.map((x) => {
    prices.push(prices.at(-1).map((price, i) => price * x[i]));
    return x.map((_, i) => mean(prices.slice(-window).map((day) => day[i])) / prices.at(-1)[i]);
  });
}

export function exponentialForecasts(days, alpha) {
  let z = days[0].map(() => 1);
  return days.map((x) => {
    z = z.map((value, i) => alpha + ((1 - alpha) * value) / x[i]);
    return z;
  });
}

export const passiveAggressive = (signals, sign, goal, length = (loss, norm) => loss / norm) =>
  follow(signals, (b, v) => {
    const c = centred(v);
    const step = sign * length(Math.max(0, sign * (goal - dot(b, v))), dot(c, c));
    return project(b.map((value, i) => value + step * c[i]));
  });

export function adaptive(signals, sign, { offset = 1, inverseSqrt = false } = {}) {
  let theta = signals[0].map(() => 0);
  return follow(signals, (b, v, t) => {
    theta = theta.map((value, i) => value + v[i] - offset);
    const rate = inverseSqrt ? 1 / Math.sqrt(t) : b.length / dot(theta, theta);
    return project(b.map((value, i) => value + sign * rate * (v[i] - offset)));
  });
}

export const allIn = (signals) => signals.map((z) => z.map((_, i) => Number(i === z.indexOf(Math.max(...z)))));

export const exponentiated = (days) =>
  follow(days, (b, x) => normalized(b.map((value, i) => value * Math.exp((0.05 * x[i]) / dot(b, x)))));

export function confidenceWeighted(days, deviation, phi = 2, eps = 0.5) {
  const m = days[0].length;
  let s = new Array(m).fill(1 / m ** 2);
  return follow(days, (b, x) => {
    const [M, V, xb] = [
      dot(b, x),
      dot(
        s,
        x.map((value) => value ** 2),
      ),
      dot(s, x) / sum(s),
    ];
    const D = V - xb * dot(s, x);
    const E = D + (phi ** 2 * V) / 2;
    const [a, k, c] = deviation
      ? [E ** 2 - (phi ** 4 * V ** 2) / 4, 2 * (eps - M) * E, (eps - M) ** 2 - phi ** 2 * V]
      : [2 * phi * V * D, D + 2 * phi * V * (eps - M), eps - M - phi * V];
    const lambda = Math.max(0, (-k + Math.sqrt(k * k - 4 * a * c)) / (2 * a) || 0);
    const push = lambda * phi * V;
    const j = lambda * phi * (deviation ? (push + Math.sqrt(push ** 2 + 4 * V)) / (2 * V) : 2);
    const next = project(b.map((value, i) => value - lambda * s[i] * (x[i] - xb)));
    s = normalized(s.map((value, i) => 1 / (1 / value + j * x[i] ** 2) + (deviation ? Number.EPSILON : 0))).map(
      (value) => value / m,
    );
    return next;
  });
}

export function correlation(a, b) {
  const [p, q] = [centred(a), centred(b)];
  return dot(p, q) / Math.sqrt(dot(p, p) * dot(q, q)) || 0;
}

/** The weights of experts that each keep what they earn. */
export function pooled(days, experts) {
  let wealth = experts.map(() => 1);
  return days.map((x, t) => {
    wealth = normalized(wealth.map((value, k) => value * (t ? dot(experts[k][t - 1], x) : 1)));
    return x.map((_, i) =>
      dot(
        wealth,
        experts.map((weights) => weights[t][i]),
      ),
    );
  });
}

export const anticor = (days, w) =>
  follow(days, (b, _, t) => {
    if (t < 2 * w) return b;
    const [older, newer] = [t - 2 * w, t - w].map((start) =>
      b.map((_, i) => days.slice(start, start + w).map((x) => Math.log(x[i]))),
    );
    const R = older.map((a) => newer.map((c) => correlation(a, c)));
    const shares = R.map((row, i) => {
      const claims = row.map((r, j) =>
        r > 0 && mean(newer[i]) >= mean(newer[j]) ? r + Math.max(0, -R[i][i]) + Math.max(0, -R[j][j]) : 0,
      );
      return sum(claims) > 0 ? normalized(claims) : claims.map((_, j) => Number(i === j));
    });
    return b.map((_, j) =>
      dot(
        b,
        shares.map((row) => row[j]),
      ),
    );
  });
