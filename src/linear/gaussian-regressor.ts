import { BayesianRegressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Intake } from "../core/row-model.js";
import type { GaussianHead } from "./gaussian-head.js";
import type { GaussianOptions } from "./options.js";

/** A regressor that keeps a Gaussian over its weights. Without the option `covariance`, that is a full one. */
export abstract class GaussianRegressor<S extends object> extends BayesianRegressor<S> {
  abstract override readonly state: { head: GaussianHead };
  protected override readonly intake: Intake = this.form.covariance === "diagonal" ? "sparse" : "expanding";
  protected override readonly tooWideRemedy = this.form.covariance
    ? 'Use the option covariance: "diagonal".'
    : 'Use BayesianPassiveAggressiveRegressor with the option covariance: "diagonal".';

  protected get form(): Partial<GaussianOptions> {
    return this.options as Partial<GaussianOptions>;
  }

  protected override bytesFor(width: number): number {
    return this.state.head.bytesFor(width);
  }

  protected override resize(width: number): void {
    this.state.head.resize(width);
  }

  protected override linearHead(): number {
    return this.state.head.state.mean.ptr;
  }

  protected mean(row: Row): number {
    return this.state.head.margin(row);
  }
}
