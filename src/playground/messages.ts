// What the page and its worker say to each other.
import type { Label } from "../core/labels.js";
import type { Chart } from "../report/page.js";

/** The boundary is drawn from this many predictions a side. */
export const GRID = 56;

export type Request =
  | { type: "start"; source: string | File; model: string }
  /** 0 pauses. */
  | { type: "pace"; rowsPerSecond: number }
  /** A point of the plane, in units of its side. */
  | { type: "add"; x: number; y: number; label: Label }
  | { type: "save" };

/** The plane of a classifier with two numeric inputs. Coordinates run from 0 to 1, and classes are indices of `labels`. */
export interface Plane {
  labels: Label[];
  /** The predicted class at each cell, or -1, row by row from the bottom. */
  cells: Int16Array;
  /** The probability of that class. */
  confidence: Float32Array;
  points: [x: number, y: number, label: number][];
}

export type Reply =
  | { type: "streams"; names: string[] }
  | { type: "started"; models: string[]; model: string; notes: string[] }
  | { type: "frame"; rows: number; score: number | undefined; curve: Chart; plane: Plane | undefined }
  | { type: "ended"; notes: string[] }
  | { type: "saved"; bytes: Uint8Array<ArrayBuffer> }
  | { type: "error"; message: string };
