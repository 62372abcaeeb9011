import { invalidOption, type Option, positive } from "../core/options.js";

interface Sampling {
  readonly learningRate: number;
  readonly lossCap: number;
  readonly sparsity: number;
}

export function samplingOptions(sparsity: number): { [K in keyof Sampling]: Option<number> } {
  return {
    learningRate: positive(0.1, "A kept row's step is at most this over its chance of being kept."),
    lossCap: positive(1, "The paper's alpha: a loss beyond it makes a row no likelier to be kept."),
    sparsity: positive(sparsity, "The paper's beta: a row is kept with the chance min(lossCap, loss) / sparsity."),
  };
}

export function checkSampling(owner: string, { lossCap, sparsity }: Sampling): void {
  if (sparsity < lossCap) throw invalidOption(owner, "sparsity", `must be at least "lossCap", which is ${lossCap}`);
}

/** Proposition 1 of Lu et al.: the step for a row with this loss and uniform draw, or 0 to leave the row out. */
export function sampledStep(
  { learningRate, lossCap, sparsity }: Sampling,
  loss: number,
  self: number,
  draw: number,
): number {
  const chance = Math.min(lossCap, loss) / sparsity;
  return draw < chance ? Math.min(learningRate / chance, loss / self) : 0;
}
