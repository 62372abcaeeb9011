// The online multi-view update in its plain form, with W written out, on nested arrays.
import { apply, identity, multiply, solve, transpose } from "../support/algebra.js";
import { dot } from "../support/data.js";
import { nested } from "../support/gaussian.js";

const inverse = (A) => identity(A.length).map((column) => solve(A, column));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
/** The sum of `factor * term` over pairs, where the terms are numbers, vectors or matrices of one shape. */
const mix = (...pairs) =>
  typeof pairs[0][1] === "number"
    ? total(pairs.map(([factor, term]) => factor * term))
    : pairs[0][1].map((_, i) => mix(...pairs.map(([factor, term]) => [factor, term[i]])));
const sum = (terms) => mix(...terms.map((term) => [1, term]));
const outer = (a, b) => a.map((value) => b.map((other) => value * other));
const inner = (A, B) => dot(A.flat(), B.flat());
const momentOf = ({ W, S }) => mix([1, multiply(transpose(W), W)], [W.length, S]);

/** The posterior of a model. */
export function posteriorOf(model) {
  const m = model.options.components;
  const { views, heads } = model.state.subspace;
  return {
    views: views.map(({ state, width }) => {
      const S = nested(state.covariance.toArray(), m);
      const W = multiply(transpose(nested(state.natural.toArray(), width)), S);
      return { W, S, mu: [...state.mean.toArray()], s: 1 / state.meanPrecision, a: state.shape, b: state.rate };
    }),
    heads: heads.map(({ state }) => ({ eta: [...state.mean.toArray()], T: nested(state.covariance.toArray(), m + 1) })),
  };
}

/** The posterior of the latent vector of a row, given as its views, under each head's (p, h). */
export function latentOf({ views, heads }, parts, pulls = []) {
  const m = views[0].S.length;
  const H = heads.map(({ eta, T }) => sum([outer(eta, eta), T]).slice(0, m));
  const V = inverse(
    mix(
      [1, identity(m)],
      ...views.map((view) => [view.a / view.b, momentOf(view)]),
      ...pulls.map(([p], c) => [p, H[c]]),
    ),
  );
  const fromViews = views.map(({ W, mu, a, b }, i) => [a / b, apply(transpose(W), mix([1, parts[i]], [-1, mu]))]);
  const fromHeads = pulls.flatMap(([p, h], c) => [
    [h, heads[c].eta],
    [-p, H[c].map((row) => row[m])],
  ]);
  const z = apply(V, mix(...fromViews, ...fromHeads));
  const u = [...z, 1];
  return {
    z,
    u,
    Z: sum([outer(z, z), V]),
    R: outer(u, u).map((row, i) => row.map((value, j) => value + (V[i]?.[j] ?? 0))),
  };
}

function updateView(prior, view, rows, latents) {
  const [N, d, phi] = [rows.length, view.mu.length, view.a / view.b];
  const Z = sum(latents.map((latent) => latent.Z));
  const s = 1 / (1 / prior.s + N * phi);
  const mu = mix(
    [s / prior.s, prior.mu],
    ...rows.flatMap((x, n) => [
      [s * phi, x],
      [-s * phi, apply(view.W, latents[n].z)],
    ]),
  );
  const errors = rows.map((x) => mix([1, x], [-1, mu]));
  const S = inverse(mix([1, inverse(prior.S)], [phi, Z]));
  const W = multiply(
    mix([1, multiply(prior.W, inverse(prior.S))], ...errors.map((e, n) => [phi, outer(e, latents[n].z)])),
    S,
  );
  const E =
    total(errors.map((e, n) => dot(e, e) - 2 * dot(e, apply(W, latents[n].z)))) +
    inner(momentOf({ W, S }), Z) +
    N * d * s;
  return { W, S, mu, s, a: prior.a + (N * d) / 2, b: prior.b + E / 2 };
}

/** One online update. `weigh(row, head, score, variance)` gives (p, h). */
export function update(prior, rows, iterations, weigh) {
  const now = { ...prior };
  const pullsOf = ({ u, R }, n) =>
    now.heads.map(({ eta, T }, c) => weigh(n, c, dot(eta, u), inner(sum([outer(eta, eta), T]), R) - dot(eta, u) ** 2));
  let latents = rows.map((parts) => latentOf(now, parts));
  let pulls = latents.map(pullsOf);
  for (let pass = 0; pass < iterations; pass++) {
    now.views = now.views.map((view, i) =>
      updateView(
        prior.views[i],
        view,
        rows.map((parts) => parts[i]),
        latents,
      ),
    );
    latents = rows.map((parts, n) => latentOf(now, parts, pulls[n]));
    pulls = latents.map(pullsOf);
    now.heads = prior.heads.map((head, c) => {
      const T = inverse(mix([1, inverse(head.T)], ...latents.map(({ R }, n) => [pulls[n][c][0], R])));
      return { T, eta: apply(T, mix([1, solve(head.T, head.eta)], ...latents.map(({ u }, n) => [pulls[n][c][1], u]))) };
    });
  }
  return now;
}
