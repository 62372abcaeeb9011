// What a report shows, as plain data. The command fills it in, and the page's script draws it.

export interface Series {
  label: string;
  y: (number | null)[];
  /** A baseline is drawn dashed and pale; dots are not joined. */
  style?: "baseline" | "dots";
}

export interface Chart {
  kind: "chart";
  title: string;
  note?: string;
  xLabel: string;
  yLabel: string;
  /** Ascending. */
  x: number[];
  series: Series[];
  /** Where to draw vertical lines. */
  marks?: number[];
  logarithmic?: boolean;
  /** Whether x holds dates, as seconds since 1970. */
  dated?: boolean;
  /** Whether both axes run from 0 to 1. */
  unit?: boolean;
  wide?: boolean;
}

export interface Grid {
  kind: "table";
  title: string;
  note?: string;
  header: string[];
  rows: string[][];
  /** For each cell after a row's first, how strongly to shade it, from 0 to 1. */
  shades?: number[][];
  wide?: boolean;
}

export interface Bars {
  kind: "bars";
  title: string;
  note?: string;
  bars: { name: string; value: number }[];
  wide?: boolean;
}

export type Section = Chart | Grid | Bars;

export interface Page {
  title: string;
  subtitle: string;
  figures: [name: string, text: string][];
  sections: Section[];
}
