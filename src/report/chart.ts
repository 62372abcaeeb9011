import uPlot from "uplot";
import type { Chart } from "./page.js";

/** Told apart under the common kinds of colour blindness, on light and dark pages. */
export const COLOURS = ["#0b7fc2", "#e07b00", "#0a9e73", "#c2569b", "#7a68d9", "#a38f00", "#d1453b", "#4fb3d9"];
const BASELINE_COLOURS = ["#8a8f98", "#b58a5a"];
const HEIGHT = 280;

function dataOf({ x, series }: Chart): uPlot.AlignedData {
  return [x, ...series.map(({ y }) => y)];
}

function seriesOf(chart: Chart): uPlot.Series[] {
  let baselines = 0;
  return chart.series.map(({ label, style }, i) => {
    if (style === "baseline")
      return { label, stroke: BASELINE_COLOURS[baselines++ % 2], dash: [6, 4], width: 1.5, points: { show: false } };
    const stroke = COLOURS[(i - baselines) % COLOURS.length];
    if (style === "dots")
      return { label, stroke, paths: () => null, points: { show: true, size: 3, width: 0, fill: `${stroke}99` } };
    return { label, stroke, width: 2 };
  });
}

function drawMarks(plot: uPlot, marks: readonly number[]): void {
  const { ctx, bbox } = plot;
  ctx.fillStyle = "#d1453b88";
  for (const mark of marks) ctx.fillRect(plot.valToPos(mark, "x", true), bbox.top, devicePixelRatio, bbox.height);
}

function tick(value: number | null): string {
  const plain = value === null || value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  return value === null ? "" : plain ? String(Number(value.toPrecision(6))) : value.toExponential(1).replace(".0", "");
}

/** Draws a chart that follows the width of `host`. The result takes a later state of the same chart. */
export function drawChart(host: HTMLElement, chart: Chart): { update(chart: Chart): void; remove(): void } {
  const stroke = getComputedStyle(host).color;
  const axis = {
    stroke,
    grid: { stroke: "#8883", width: 1 },
    ticks: { show: false },
    values: (_: uPlot, ticks: number[]) => ticks.map(tick),
  };
  const range = chart.unit ? { range: [0, 1] as [number, number] } : {};
  const plot = new uPlot(
    {
      width: host.clientWidth,
      height: HEIGHT,
      scales: { x: { time: chart.dated === true, ...range }, y: { distr: chart.logarithmic ? 3 : 1, ...range } },
      axes: [
        {
          ...axis,
          label: chart.xLabel,
          space: 80,
          size: 30,
          ...(chart.dated && { values: "{YYYY}-{MM}-{DD}", space: 110 }),
        },
        { ...axis, label: chart.yLabel, size: 56 },
      ],
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      series: [{ label: chart.xLabel, ...(chart.dated && { value: "{YYYY}-{MM}-{DD}" }) }, ...seriesOf(chart)],
      hooks: { draw: [(self) => drawMarks(self, chart.marks ?? [])] },
    },
    dataOf(chart),
    host,
  );
  plot.ctx.canvas.setAttribute("role", "img");
  plot.ctx.canvas.setAttribute("aria-label", `${chart.title}: ${chart.yLabel} against ${chart.xLabel}`);
  const observer = new ResizeObserver(() => plot.setSize({ width: host.clientWidth, height: HEIGHT }));
  observer.observe(host);
  return {
    update: (next) => plot.setData(dataOf(next)),
    remove(): void {
      observer.disconnect();
      plot.destroy();
    },
  };
}
