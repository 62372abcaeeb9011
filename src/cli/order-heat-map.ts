// A table before and after ordering, as one SVG picture.
import type { Matrix } from "../core/data.js";

const [MOST_ROWS, MOST_COLUMNS] = [400, 150];
const [WIDTH, HEIGHT, MARGIN, TOP, BOTTOM] = [420, 560, 24, 44, 130];
/** From two deviations below the mean to two above: ColorBrewer's red-blue scheme (Harrower and Brewer). */
const COLORS = ["#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7", "#fddbc7", "#f4a582", "#d6604d", "#b2182b"];

/** An order of the rows and of the columns. */
export interface Arrangement {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** At most `most` items, evenly spaced. Averaging neighbours instead would wash out the table before it is ordered. */
function thinned(items: readonly number[], most: number): number[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

function text(content: string, attributes: string): string {
  const safe = content
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text ${attributes}>${safe}</text>`;
}

function panel(title: string, left: number, table: Matrix, names: readonly string[], order: Arrangement): string {
  const [rows, columns] = [thinned(order.rows, MOST_ROWS), thinned(order.columns, MOST_COLUMNS)];
  const paths = COLORS.map(() => "");
  for (const [y, row] of rows.entries()) {
    for (const [x, column] of columns.entries()) {
      const shade = Math.round(2 * table.data[row * table.columns + column]) + 4;
      paths[Math.min(Math.max(shade, 0), 8)] += `M${x} ${y}h1v1h-1z`;
    }
  }
  const step = WIDTH / columns.length;
  const label = (column: number, x: number): string =>
    text(
      names[column].slice(0, 16),
      `transform="translate(${(x + 0.5) * step + 4} ${HEIGHT + 6}) rotate(-90)" text-anchor="end"`,
    );
  return [
    `<g transform="translate(${left} ${TOP})">`,
    text(title, 'y="-12" font-size="16"'),
    `<g transform="scale(${step} ${HEIGHT / rows.length})" shape-rendering="crispEdges">`,
    ...paths.map((path, shade) => `<path fill="${COLORS[shade]}" d="${path}"/>`),
    "</g>",
    ...(step >= 10 ? columns.map(label) : []),
    "</g>",
  ].join("\n");
}

/** `table` is in standard units. */
export function heatMap(table: Matrix, names: readonly string[], before: Arrangement, after: Arrangement): string {
  const [width, height] = [2 * WIDTH + 3 * MARGIN, TOP + HEIGHT + BOTTOM];
  const cut =
    table.rows > MOST_ROWS || table.columns > MOST_COLUMNS ? " Rows and columns are shown at even steps." : "";
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="11">
<title>The table before and after ordering</title>
<rect width="100%" height="100%" fill="white"/>
${panel("Before", MARGIN, table, names, before)}
${panel("After", WIDTH + 2 * MARGIN, table, names, after)}
${text(`Blue is below a column's mean and red above it, up to two deviations.${cut}`, `x="${MARGIN}" y="${height - 12}"`)}
</svg>
`;
}
