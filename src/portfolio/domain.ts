import {
  choice,
  integer,
  invalidOption,
  list,
  number,
  type Option,
  option,
  optional,
  type Resolved,
} from "../core/options.js";
import { call, copyOut, scratchOf } from "../wasm/memory.js";
import { portfolio } from "../wasm/modules.js";

type Bound = number | readonly number[];

/** Coordinates stay within this, so that their squares are finite. */
const FAR = 1e100;

const coordinate = /* @__PURE__ */ number(0, "a number within ±1e100", (n) => Math.abs(n) <= FAR, "");

function bound(value: number, description: string): Option<Bound> {
  const accepts = (given: unknown): boolean => coordinate.accepts(given) || list([], coordinate, "").accepts(given);
  return option<Bound>(value, "a number within ±1e100, or an array of them", accepts, description);
}

export const domainOptions = {
  dimensions: optional(integer(2, 1, 1 << 22, "The length of a point. By default that of `start` or a bound, or 2.")),
  domain: choice(["ball", "box", "simplex", "unbounded"], "The set of the points that may be played."),
  radius: number(1, "a number from 1e-100 to 1e100", (n) => n >= 1 / FAR && n <= FAR, "The radius of the ball."),
  lower: bound(-1, "The low end of the box: one number, or one for each dimension."),
  upper: bound(1, "The high end of the box: one number, or one for each dimension."),
  start: optional(list([], coordinate, "The first point, which is moved into the domain. By default its centre.")),
};

const entry = (values: Bound, i: number): number => (typeof values === "number" ? values : values[i]);

export const squaredNorm = (v: Float64Array): number => v.reduce((sum, value) => sum + value * value, 0);

/** A convex set, with its Euclidean projection. */
export class Domain {
  readonly dimensions: number;
  readonly center: Float64Array;
  /** The radius of the largest ball about the centre that lies inside; for the simplex, within its plane. */
  readonly innerRadius: number;

  constructor(
    owner: string,
    private readonly options: Resolved<typeof domainOptions>,
  ) {
    const { domain, radius, lower, upper, start } = options;
    const n = options.dimensions ?? [start, lower, upper].find(Array.isArray)?.length ?? 2;
    for (const [name, value] of Object.entries({ start, lower, upper })) {
      if (Array.isArray(value) && (value.length !== n || n === 0)) {
        throw invalidOption(owner, name, `must have a number for each dimension, and there are ${n || "none"}`);
      }
    }
    this.dimensions = n;
    this.center = new Float64Array(n).fill(domain === "simplex" ? 1 / n : 0);
    this.innerRadius =
      domain === "simplex" ? (n > 1 ? 1 / Math.sqrt(n * (n - 1)) : 0) : domain === "box" ? FAR : radius;
    for (let i = 0; i < n && domain === "box"; i++) {
      if (entry(lower, i) >= entry(upper, i)) throw invalidOption(owner, "lower", `must be below "upper"`);
      this.center[i] = (entry(lower, i) + entry(upper, i)) / 2;
      this.innerRadius = Math.min(this.innerRadius, (entry(upper, i) - entry(lower, i)) / 2);
    }
  }

  /** The first point, before any projection. */
  get start(): Float64Array {
    return Float64Array.from(this.options.start ?? this.center);
  }

  /** The point of the set that is nearest to `point + step * direction`. */
  project(point: Float64Array, step = 0, direction: Float64Array = point): Float64Array {
    const { domain, radius, lower, upper } = this.options;
    const moved = point.map((value, i) => value + step * direction[i]);
    if (domain === "box") return moved.map((value, i) => Math.min(Math.max(value, entry(lower, i)), entry(upper, i)));
    if (domain === "unbounded") return moved.map((value) => Math.min(Math.max(value, -FAR), FAR));
    if (domain === "ball") {
      const factor = Math.min(1, radius / Math.sqrt(squaredNorm(moved)));
      return moved.map((value) => factor * value);
    }
    return call(() => {
      const v = scratchOf(moved);
      portfolio.projectSimplex(v, moved.length);
      return copyOut(v, moved.length);
    });
  }
}
