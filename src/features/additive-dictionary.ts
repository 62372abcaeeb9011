import { choice, integer, positive, type Resolved, seed } from "../core/options.js";
import { MAX_MAGNITUDE, type Row } from "../core/row.js";
import { heap } from "../wasm/memory.js";
import { core, fourier } from "../wasm/modules.js";
import { TURN } from "./draws.js";
import { GatheredProjection } from "./gathered-projection.js";

export const additiveOptions = {
  order: integer(2, 1, 1 << 16, "How many inputs each feature reads; all of them, if there are fewer."),
  activation: choice(["sine", "sigmoid", "relu"], "The function of each feature's weighted sum."),
  weights: choice(
    ["gaussian", "uniform"],
    "Normal weights, with a bias in [0, 2 pi) for a sine and a normal one otherwise; or weights and bias in [-1, 1].",
  ),
  scale: positive(1, "A factor on the weights: larger gives rougher functions."),
  seed: seed(),
};

export function additiveBytes(order: number, width: number, count: number): number {
  return 16 * count * (Math.min(order, width) + 2);
}

/** The sparse additive features with some numbers. */
export class AdditiveDictionary {
  readonly projection: GatheredProjection;
  private readonly count: number;

  constructor(
    private readonly options: Resolved<typeof additiveOptions>,
    width: number,
    numbers: ArrayLike<number>,
  ) {
    const { order, activation, weights, scale, seed } = options;
    const unit = activation === "sine" ? 1 / TURN : 1;
    const draw = (random: number): number =>
      unit * (weights === "uniform" ? 2 * core.uniform(random) - 1 : core.normal(random));
    const offset = activation === "sine" && weights === "gaussian" ? core.uniform : draw;
    const terms = Math.max(1, Math.min(order, width));
    const law = { width, run: 1, terms, seed, weight: (random: number) => scale * draw(random), offset };
    this.projection = new GatheredProjection(law, numbers);
    this.count = numbers.length;
  }

  /** Writes the features of a dense row, and may spoil three values after them. */
  write(out: number, row: Row): void {
    const sums = this.projection.project(row);
    const { activation } = this.options;
    if (activation === "sine") fourier.cosineOfTurns(out, sums, this.count, 1, 0.25);
    for (let k = 0; k < this.count && activation !== "sine"; k++) {
      const sum = heap.f32[(sums >> 2) + k] || 0;
      heap.f64[(out >> 3) + k] = activation === "relu" ? Math.min(Math.max(sum, 0), MAX_MAGNITUDE) : core.sigmoid(sum);
    }
  }
}
