import { Part } from "../core/part.js";
import type { RowWindow } from "../neighbors/row-window.js";

/** What the experts share: the window, the row in hand in its several forms, and facts about the targets. */
export interface Desk {
  readonly window: RowWindow;
  /** The number of classes, or 0 if the target is a number. */
  readonly classes: number;
  /** Pointers to the two scaled views of the row in hand. */
  readonly straight: number;
  readonly bent: number;
  /** A pointer to the weight of each column in a distance. */
  readonly metric: number;
  /** The mean and the deviation of a numeric target, as of the window's last refit. */
  readonly centre: number;
  readonly deviation: number;
}

/** A member of the panel. An opinion is a logit for each class, or one number. */
export abstract class Expert extends Part {
  constructor(protected readonly desk: Desk) {
    super();
  }

  /** The bytes of one opinion. */
  protected get opinionBytes(): number {
    return 8 * Math.max(this.desk.classes, 1);
  }
}
