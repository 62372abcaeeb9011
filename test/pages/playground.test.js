import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { problem } from "../support/data.js";
import { serveFolder } from "../support/static-server.js";
import { freshet, launchBrowser, ROOT, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();

async function open(context, options) {
  const page = await (await launchBrowser(context)).newPage(options);
  const origin = await serveFolder(context, join(ROOT, "dist"));
  const seen = { requests: [], errors: [] };
  page.context().on("request", (request) => seen.requests.push(request.url().replace(origin, "")));
  page.on("pageerror", (error) => seen.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  await page.goto(`${origin}/playground/`);
  return { page, seen };
}

const rowsOf = async (page) => Number((await page.textContent("#rows")).replaceAll(",", ""));
const until = (read) => expect.poll(read, { timeout: 60_000 });
const pixels = (page) => page.$eval("#plane", (canvas) => canvas.toDataURL());
const colourAt = (page, x) =>
  page.$eval(
    "#plane",
    (canvas, at) => [...canvas.getContext("2d").getImageData(at * canvas.width, at * canvas.height, 1, 1).data],
    x,
  );

test("it learns a drifting stream in a worker, moves the boundary, and loads nothing but the package", async (context) => {
  const { page, seen } = await open(context);
  await page.selectOption("#source", "Turning line");
  await until(() => rowsOf(page)).toBeGreaterThan(1000);
  const before = await pixels(page);
  await until(() => pixels(page)).not.toBe(before);
  await until(async () => Number(await page.textContent("#score"))).toBeGreaterThan(0.85);
  expect(page.workers()).toHaveLength(1);
  expect(seen.requests).toContain("/bundle/index.js");
  expect(seen.requests.filter((path) => !/^\/(playground|bundle)\//.test(path))).toEqual([]);
  expect(seen.errors).toEqual([]);
});

test("on a narrow screen, points added by mouse and by keyboard shape the boundary", async (context) => {
  const { page, seen } = await open(context, { viewport: { width: 340, height: 700 } });
  await page.selectOption("#source", "Only your points");
  await page.selectOption("#model", "PassiveAggressiveClassifier");
  await until(() => page.textContent("#message")).toMatch(/no more rows/);
  await page.focus("#plane");
  for (let i = 0; i < 16; i++) await page.keyboard.press(i % 2 ? "ArrowRight" : "ArrowDown");
  for (let round = 0; round < 3; round++) {
    await page.selectOption("#brush", "0");
    await page.click("#plane", { position: { x: 60, y: 60 } });
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
  }
  await until(() => rowsOf(page)).toBe(6);
  const [[leftRed, , leftBlue], [rightRed, , rightBlue]] = [await colourAt(page, 0.05), await colourAt(page, 0.95)];
  expect([leftBlue > leftRed, rightRed > rightBlue]).toEqual([true, true]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(340);
  expect(seen.errors).toEqual([]);
});

test("a dropped file is learnt, and the command loads the downloaded model", async (context) => {
  const { X, y } = problem("binary", 500, { width: 2 });
  const text = `u;v;kind\n${X.map((x, i) => `${x.map((value) => value.toFixed(3).replace(".", ",")).join(";")};${y[i] > 0 ? "up" : "down"}`).join("\n")}`;
  const { page } = await open(context);
  await until(() => rowsOf(page)).toBeGreaterThan(0);
  const drop = (name, contents) =>
    page.evaluate(
      ([name, contents]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([contents], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
      },
      [name, contents],
    );
  await drop("empty.csv", "");
  await until(() => page.textContent("#message")).toMatch(/empty/);
  await drop("mine.csv", text);
  await until(() => page.textContent("#message")).toMatch(/no more rows/);
  expect([await rowsOf(page), await page.isVisible("#plane")]).toEqual([500, true]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.press("#download", "Enter")]);
  await download.saveAs(join(folder, "model.freshet"));
  writeFileSync(join(folder, "new.csv"), "v;u\n0,5;1,5\n0,5;-1,5\n");
  const { stdout, stderr } = freshet(["predict", join(folder, "model.freshet"), join(folder, "new.csv")]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.split(",")[0]),
    stderr,
  ).toEqual(["prediction", "up", "down"]);
});
