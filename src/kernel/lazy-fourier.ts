import { seed } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { FourierFeatures } from "../features/fourier-features.js";
import { evenComponents } from "../features/options.js";
import { gammaOption, Kernel } from "./kernel.js";

export const fourierOptions = {
  components: { ...evenComponents(200), description: "The number of random Fourier features: two for each frequency." },
  gamma: gammaOption,
  seed: seed(),
};

/** A Gaussian kernel with its random Fourier features, both made when the first row has settled `gamma`. */
export class LazyFourier extends Part {
  readonly state: { kernel: Kernel };
  private map: FourierFeatures | undefined;

  constructor(private readonly settings: { components: number; gamma: number | undefined; seed: number }) {
    super();
    this.state = { kernel: new Kernel({ gamma: settings.gamma }) };
  }

  override restored(): void {
    this.map = undefined;
  }

  /** The features of a row, valid until the next one is mapped. */
  transform(row: Row): Row {
    const { kernel } = this.state;
    kernel.settle(row);
    if (!this.map) {
      this.map = new FourierFeatures({
        components: this.settings.components,
        gamma: kernel.gamma,
        paired: true,
        seed: this.settings.seed,
      });
      this.map.learnRow(row, undefined);
    }
    return this.map.transformRow(row);
  }
}
