// Lays random colours on a grid so that like ones are neighbours, by matching the colours with the grid's cells.
// Run it in a terminal that shows 24-bit colour. Pictures work the same way, with a row of features for each.
import { ConvexKernelMatcher } from "freshet-ml";

const [ROWS, COLUMNS] = [8, 10];
const cells = Array.from({ length: ROWS * COLUMNS }, (_, i) => [Math.floor(i / COLUMNS), i % COLUMNS]);

let state = 1;
function randomByte() {
  state = (state * 48271) % 2147483647;
  return state % 256;
}
const colors = cells.map(() => [randomByte(), randomByte(), randomByte()]);

// A grid looks the same when mirrored, and the soft matching averages over its mirror images; `polish` settles on one.
const matching = new ConvexKernelMatcher({ polish: true }).fit(cells, colors).matching();
const arranged = Array.from(matching, (color) => colors[color]);

/** The mean distance in RGB between the colours of cells that share a side. */
function roughness(layout) {
  const step = (a, b) => Math.hypot(...layout[a].map((value, channel) => value - layout[b][channel]));
  const steps = cells.flatMap(([row, column], i) => [
    ...(row > 0 ? [step(i, i - COLUMNS)] : []),
    ...(column > 0 ? [step(i, i - 1)] : []),
  ]);
  return Math.round(steps.reduce((sum, value) => sum + value) / steps.length);
}

const paint = (line) => `${line.map((color) => `\x1b[48;2;${color.join(";")}m   `).join("")}\x1b[0m`;
for (let start = 0; start < cells.length; start += COLUMNS) {
  console.log([colors, arranged].map((layout) => paint(layout.slice(start, start + COLUMNS))).join("    "));
}
console.log(`Mean step between neighbours: ${roughness(colors)} before, ${roughness(arranged)} after.`);
