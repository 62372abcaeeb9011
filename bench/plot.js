// Line charts as SVG text, for the pictures in docs/.

const WIDTH = 760;
const HEIGHT = 420;
const FRAME = { left: 68, right: 520, top: 44, bottom: 364 };
/** The palette of Okabe and Ito, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];

const round = (value) => Number(value.toFixed(1));

function text(x, y, words, attributes = "") {
  const escaped = String(words).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${round(x)}" y="${round(y)}" ${attributes}>${escaped}</text>`;
}

function logTicks(low, high) {
  const steps = high / low > 1000 ? [1] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.ceil(Math.log10(high)); power++) {
    ticks.push(...steps.map((step) => step * 10 ** power));
  }
  const first = ticks.findLastIndex((tick) => tick <= low);
  return ticks.slice(
    first,
    Math.max(
      first + 1,
      ticks.findIndex((tick) => tick >= high),
    ) + 1,
  );
}

function linearTicks(low, high) {
  const rough = (high - low || 1) / 6;
  const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(rough))).find((n) => n >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(2, Math.ceil(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

function axis(values, log, from, to) {
  const ticks = (log ? logTicks : linearTicks)(Math.min(...values), Math.max(...values));
  const warp = log ? Math.log : (value) => value;
  const [low, high] = [warp(ticks[0]), warp(ticks.at(-1))];
  return { ticks, place: (value) => round(from + ((to - from) * (warp(value) - low)) / (high - low)) };
}

/**
 * A chart of `series`, each `{ name, points: [[x, y], ...], dashed? }`. The axes `x` and `y` are `{ label, log? }`.
 */
export function linePlot({ title, x, y, series }) {
  const { left, right, top, bottom } = FRAME;
  const points = series.flatMap((each) => each.points);
  const across = axis(
    points.map((point) => point[0]),
    x.log,
    left,
    right,
  );
  const up = axis(
    points.map((point) => point[1]),
    y.log,
    bottom,
    top,
  );
  const label = (tick) => Number(tick.toPrecision(6)).toLocaleString("en-US", { maximumFractionDigits: 9 });
  const middle = 'text-anchor="middle"';
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12">`,
    `<title>${text(0, 0, title).replace(/<[^>]*>/g, "")}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(left, 24, title, 'font-size="15" font-weight="bold"'),
    text((left + right) / 2, HEIGHT - 14, x.label, middle),
    text(-(top + bottom) / 2, 18, y.label, `${middle} transform="rotate(-90)"`),
  ];
  for (const tick of across.ticks) {
    parts.push(`<path d="M${across.place(tick)} ${top}V${bottom}" stroke="#ddd"/>`);
    parts.push(text(across.place(tick), bottom + 18, label(tick), middle));
  }
  for (const tick of up.ticks) {
    parts.push(`<path d="M${left} ${up.place(tick)}H${right}" stroke="#ddd"/>`);
    parts.push(text(left - 6, up.place(tick) + 4, label(tick), 'text-anchor="end"'));
  }
  for (const [i, { name, points, dashed }] of series.entries()) {
    const colour = COLOURS[i % COLOURS.length];
    const stroke = `fill="none" stroke="${colour}" stroke-width="2"${dashed ? ' stroke-dasharray="5 4"' : ""}`;
    const places = points.map(([a, b]) => [across.place(a), up.place(b)]);
    parts.push(`<polyline points="${places.join(" ")}" ${stroke}/>`);
    if (places.length <= 20)
      parts.push(...places.map(([a, b]) => `<circle cx="${a}" cy="${b}" r="3" fill="${colour}"/>`));
    parts.push(
      `<path d="M${right + 16} ${top + 8 + 22 * i}h22" ${stroke}/>`,
      text(right + 44, top + 12 + 22 * i, name),
    );
  }
  return `${parts.join("\n")}\n</svg>\n`;
}
