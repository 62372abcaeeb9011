import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { generator, problem } from "../support/data.js";
import { freshet, launchBrowser, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const MARKUP = "</script><img src=x onerror=alert(1)>";

/** Runs a command with --report on a file, and opens the page, which must draw without a request or an error. */
async function report(context, command, csv, ...flags) {
  const [data, html] = [join(folder, "data.csv"), join(folder, "report.html")];
  writeFileSync(data, csv);
  const { status, stdout, stderr } = freshet([command, data, "--report", html, "--json", ...flags]);
  expect(status, stderr).toBe(0);
  const page = await (await launchBrowser(context)).newPage({ viewport: { width: 360, height: 700 } });
  const events = [];
  for (const type of ["request", "pageerror", "console"])
    page.on(type, (event) => events.push(event.url?.() ?? String(event)));
  await page.goto(pathToFileURL(html).href);
  expect(events).toEqual([pathToFileURL(html).href]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
  const titles = await page.locator("h2").allTextContents();
  return { page, titles, result: JSON.parse(stdout), data: JSON.parse(await page.textContent("#page")) };
}

function drifting() {
  const { X, y } = problem("binary", 6000, { width: 2 });
  return `${MARKUP},b,kind\n${X.map((x, i) => `${x},${y[i] > 0 === i < 3000 ? "<b>up</b>" : "down"}`).join("\n")}`;
}

test("a classifier's report marks drift, agrees with the metrics, and keeps names as text", async (context) => {
  const { page, titles, result, data } = await report(context, "train", drifting(), "--model", "LogisticRegression");
  expect(titles).toEqual([
    "Learning curve",
    "ROC curve",
    "Precision and recall",
    "Calibration",
    "Confusion matrix",
    'Strongest features for "down"',
    "Metrics",
  ]);
  expect([await page.locator("canvas").count(), await page.locator("img, b").count()]).toEqual([4, 0]);
  expect(await page.textContent(".bars")).toContain(MARKUP);
  const [curve, roc, , , confusion] = data.sections;
  expect(Math.abs(curve.marks[0] - 3000)).toBeLessThan(300);
  const area = roc.x
    .slice(1)
    .reduce((sum, x, i) => sum + ((x - roc.x[i]) * (roc.series[0].y[i] + roc.series[0].y[i + 1])) / 2, 0);
  expect(area).toBeCloseTo(result.metrics.auc, 2);
  expect((Number(confusion.rows[0][1]) + Number(confusion.rows[1][2])) / 6000).toBeCloseTo(result.metrics.accuracy, 9);
});

test("a regressor's report has residuals, and the default model's strongest features", async (context) => {
  const { X, y } = problem("regression", 500);
  const { titles, data } = await report(
    context,
    "train",
    `a,b,c,d,value\n${X.map((x, i) => `${x},${y[i]}`).join("\n")}`,
  );
  expect(titles).toEqual(["Learning curve", "Residuals", "Strongest features (mean change when shuffled)", "Metrics"]);
  expect(data.sections[2].bars.slice(0, 2).map(({ name }) => name)).toEqual(["a", "b"]);
  const [model, mean] = data.sections[0].series.map((series) => series.y.at(-1));
  expect(model).toBeLessThan(mean / 3);
});

test("the report of compare ranks the models", async (context) => {
  const { page, result } = await report(
    context,
    "compare",
    drifting(),
    "--model",
    "ArowClassifier",
    "--model",
    "PassiveAggressiveClassifier",
  );
  expect(await page.locator(".scrolls tbody th").allTextContents()).toEqual(result.models.map(({ model }) => model));
  expect(await page.textContent(".u-legend")).toMatch(/PassiveAggressiveClassifier.*ArowClassifier.*Commonest label/);
});

test("the report of backtest draws wealth and drawdown", async (context) => {
  const random = generator(1);
  const day = (i) => new Date(Date.UTC(2020, 0, 1 + i)).toISOString().slice(0, 10);
  const prices = Array.from({ length: 200 }, (_, i) => `${day(i)},${10 + random()},${20 + random()}`);
  const { titles, result, data } = await report(
    context,
    "backtest",
    `date,A,B\n${prices.join("\n")}`,
    "--model",
    "PAMR",
  );
  expect(titles).toEqual(["Wealth", "Drawdown", "Strategies"]);
  expect(data.sections[0].series[0].y.at(-1)).toBeCloseTo(result.wealth, 9);
  expect(-Math.min(...data.sections[1].series[0].y) / 100).toBeCloseTo(result.maxDrawdown, 9);
});
