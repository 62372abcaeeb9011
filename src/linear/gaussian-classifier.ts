import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Intake } from "../core/row-model.js";
import { GaussianHead } from "./gaussian-head.js";
import type { GaussianOptions } from "./options.js";

/** A second-order classifier of two classes. Its weights start as independent standard normals. */
export abstract class GaussianClassifier<L extends Label, S extends object> extends BinaryClassifier<L, S> {
  readonly state = { head: new GaussianHead(this.form.covariance, 1, +this.form.intercept) };
  protected override readonly intake: Intake = this.state.head.intake;
  protected override readonly tooWideRemedy = 'Use the option covariance: "diagonal".';

  private get form(): GaussianOptions {
    return this.options as GaussianOptions;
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

  protected margin(row: Row): number {
    return this.state.head.margin(row);
  }
}
