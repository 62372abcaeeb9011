// `freshet serve` as a real process.
import { once } from "node:events";
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ArowClassifier, Evaluator, LogisticRegression, RecursiveLeastSquares, sparse } from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectSameBytes } from "../support/expectations.js";
import { ask, modelOf, start } from "../support/servers.js";
import { serveFolder } from "../support/static-server.js";
import { COMMAND, freshet, launchBrowser, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const { X, y } = problem("binary", 400);
const items = X.map((x, i) => ({ x, y: y[i] }));
let files = 0;

function saved(model = new LogisticRegression()) {
  const path = join(folder, `${files++}.freshet`);
  writeFileSync(path, model.save());
  return path;
}
const serve = (context, path, ...flags) =>
  start(context, process.execPath, [COMMAND, "serve", path, "--port", "0", ...flags]);
const after = (rows) => new LogisticRegression().fit(X.slice(0, rows), y.slice(0, rows));

test("the routes answer as the library does, for rows and for batches", async (context) => {
  const { url } = await serve(context, saved());
  expect(await ask(url, "/predict", { x: X[0] })).toEqual({ prediction: null, probabilities: {} });
  const evaluator = new Evaluator(new LogisticRegression());
  for (const [i, item] of items.slice(0, 30).entries()) {
    expect(await ask(url, "/learn", item)).toEqual({ rows: i + 1 });
    evaluator.step(item.x, item.y);
  }
  expect(await ask(url, "/metrics")).toMatchObject({ rows: 30, predictions: 1, metrics: evaluator.report().metrics });
  await ask(url, "/learn", items.slice(30));
  await ask(url, "/learn", { x: { indices: [2, 0], values: [1, 3] }, y: 1, weight: 2 });
  const twin = after(400);
  twin.learn(sparse([0, 2], [3, 1]), 1, 2);
  expectSameBytes(await modelOf(url), twin.save());
  expect(await ask(url, "/health")).toEqual({ rows: 401 });
  expect(await ask(url, "/predict", [{ x: X[0] }, { x: X[1] }])).toEqual(
    X.slice(0, 2).map((x) => ({ prediction: twin.predict(x), probabilities: { ...twin.predictProba(x) } })),
  );
});

test("a variance comes from a model that has one, and probabilities only from one that trains them", async (context) => {
  const [ridge, arow] = [new RecursiveLeastSquares().fit(X, y), new ArowClassifier().fit(X, y)];
  const servers = await Promise.all([ridge, arow].map((model) => serve(context, saved(model), "--read-only")));
  const { mean, variance } = ridge.predictDistribution(X[0]);
  expect(await ask(servers[0].url, "/predict", { x: X[0] })).toEqual({ prediction: mean, variance });
  expect(await ask(servers[1].url, "/predict", { x: X[0] })).toEqual({ prediction: arow.predict(X[0]) });
  expect(await ask(servers[1].url, "/learn", items[0])).toMatchObject({ status: 403, code: "FORBIDDEN" });
});

test("a model that learnt a file reads records as it read the file's rows", async (context) => {
  const lines = X.map((x, i) => `${(10 + x[0]).toFixed(2)} €,2024-03-${10 + (i % 20)},${y[i] > 0 ? "yes" : "no"}\n`);
  const [data, path] = [join(folder, "sales.csv"), join(folder, "sales.freshet")];
  writeFileSync(data, `price,day,sold\n${lines.join("")}`);
  freshet(["train", data, "--model", "LogisticRegression", "--out", path]);
  const [header, first] = freshet(["predict", path, data])
    .stdout.split("\n")
    .map((line) => line.split(","));
  const { url } = await serve(context, path);
  const [price, day] = lines[0].split(",");
  const { prediction, probabilities } = await ask(url, "/predict", { x: { price, day } });
  expect([prediction, probabilities.yes]).toEqual([first[0], Number(first[header.indexOf("p(yes)")])]);
  expect(await ask(url, "/predict", { x: { price: "dear" } })).toMatchObject({ status: 400, code: "INVALID_ROW" });
  expect(await ask(url, "/learn", { x: { price, day }, y: true })).toEqual({ rows: 401 });
});

test("a bad request gets a 4xx with its cause, and nothing of it is learnt, even after a restart", async (context) => {
  const path = saved(after(50));
  const { url, stop } = await serve(context, path, "--body-limit", "2000");
  for (const [route, body, status, cause] of [
    ["/learn", "{", 400, /not JSON/],
    ["/learn", "null", 400, /takes \{"x"/],
    ["/learn", { y: 1 }, 400, /"x" is missing/],
    ["/learn", { x: X[0], label: 1 }, 400, /"label" is unknown/],
    ["/learn", { x: X[0] }, 400, /label undefined/],
    ["/learn", { x: X[0], y: 1, weight: -1 }, 400, /weight/],
    ["/learn", '{"x": [1, 2, 3, 1e999], "y": 1}', 400, /Column 3 is Infinity/],
    ["/learn", [items[0], { x: [1, null, 2, 3], y: 1 }], 400, /^Row 1: Column 1 is null/],
    ["/learn", [items[0], items[1], { x: X[2], y: "cat" }], 400, /^Row 2: The label "cat"/],
    ["/learn", items, 413, /limit of 2000 bytes/],
    ["/predict", { x: [1, 2] }, 400, /width 2/],
    ["/predict", { x: { a: 1 } }, 400, /RecordEncoder/],
    ["/predict", [{ x: X[0], id: 1 }, { x: null }], 400, /^Row 1/],
    ["/train", {}, 404, /The routes are/],
  ]) {
    expect(await ask(url, route, body)).toMatchObject({ status, error: expect.stringMatching(cause) });
  }
  const body = new Blob([JSON.stringify(items.slice(0, 40))]).stream();
  expect((await fetch(`${url}/learn`, { method: "POST", body, duplex: "half" })).status).toBe(413);
  expect(await ask(url, "/metrics")).toMatchObject({ rows: 50, waiting: 0, refusals: 15 });
  await stop();
  expectSameBytes(await modelOf((await serve(context, path)).url), after(50).save());
});

test("a row waits under its id for a label, in a bounded list that survives a crash", async (context) => {
  const path = saved(after(50));
  const first = await serve(context, path, "--waiting", "3");
  for (let id = 50; id < 55; id++) await ask(first.url, "/predict", { x: X[id], id });
  expect(await ask(first.url, "/learn", { id: 51, y: 1 })).toMatchObject({ status: 404, code: "NOT_FOUND" });
  expect(await ask(first.url, "/learn", { id: 52, y: y[52] })).toEqual({ rows: 51 });
  await first.stop();
  const { url } = await serve(context, path, "--waiting", "2");
  const late = [54, 53].map((id) => ({ id, y: y[id] }));
  expect(await ask(url, "/learn", [...late, late[0]])).toMatchObject({ status: 400 });
  expect(await ask(url, "/learn", late)).toEqual({ rows: 53 });
  expect(await ask(url, "/learn", late[0])).toMatchObject({ status: 404 });
  const twin = after(50);
  const scored = new Evaluator(after(50), { learn: false });
  for (const i of [52, 54, 53]) {
    twin.learn(X[i], y[i]);
    scored.step(X[i], y[i]);
  }
  expectSameBytes(await modelOf(url), twin.save());
  expect(await ask(url, "/metrics")).toMatchObject({ waiting: 0, expired: 2, metrics: scored.report().metrics });
});

test("whatever was acknowledged survives kill -9, bit for bit", async (context) => {
  const path = saved();
  let acknowledged = 0;
  for (let crash = 0; crash < 5; crash++) {
    const server = await serve(context, path, "--checkpoint-every", "7");
    let { rows } = await ask(server.url, "/health");
    expect([acknowledged, acknowledged + 1]).toContain(rows);
    expectSameBytes(await modelOf(server.url), after(rows).save());
    for (let sent = 0; sent < 13 + crash; sent++) ({ rows } = await ask(server.url, "/learn", items[rows]));
    const last = ask(server.url, "/learn", items[rows]).catch(() => ({ rows }));
    await new Promise((resolve) => setTimeout(resolve, crash));
    await server.stop();
    acknowledged = (await last).rows;
    if (crash === 2) appendFileSync(`${path}.log`, "half a record");
  }
});

test("requests that arrive together are replayed in the order in which they were learnt", async (context) => {
  const path = saved();
  const server = await serve(context, path, "--checkpoint-every", "25");
  await Promise.all(items.slice(0, 80).map((item) => ask(server.url, "/learn", item)));
  const [model, { metrics }] = [await modelOf(server.url), await ask(server.url, "/metrics")];
  await server.stop();
  const again = await serve(context, path);
  expect(await ask(again.url, "/metrics")).toMatchObject({ rows: 80, metrics });
  expect(await again.stop("SIGTERM")).toBe(0);
  expectSameBytes(readFileSync(path), model, "after a clean stop, the model's own file and the served model");
});

test("a crash on either side of a checkpoint's atomic step loses and repeats nothing", async (context) => {
  const path = saved();
  const server = await serve(context, path);
  await ask(server.url, "/learn", items.slice(0, 20));
  const before = [path, `${path}.log`].map((file) => readFileSync(file));
  await server.stop("SIGTERM");
  const [newModel, newLog] = [path, `${path}.log`].map((file) => readFileSync(file));
  for (const model of [before[0], newModel]) {
    writeFileSync(path, model);
    writeFileSync(`${path}.log`, before[1]);
    writeFileSync(`${path}.log.next`, newLog);
    const again = await serve(context, path);
    expectSameBytes(await modelOf(again.url), after(20).save());
    await again.stop();
  }
});

test("a file has one server, a failed write learns nothing, and a log never meets another model", async (context) => {
  const path = saved();
  const server = await serve(context, path);
  expect(freshet(["serve", path, "--port", "0"], { timeout: 20000 })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/already serving/),
  });
  mkdirSync(`${path}.log.next`);
  expect(await ask(server.url, "/learn", items[5])).toMatchObject({ status: 503, code: "UNAVAILABLE" });
  rmdirSync(`${path}.log.next`);
  expect(await ask(server.url, "/learn", items[0])).toEqual({ rows: 1 });
  await server.stop();
  copyFileSync(saved(after(9)), path);
  expect(freshet(["serve", path, "--port", "0"], { timeout: 20000 }).stderr).toMatch(/requests for another model/);
});

test("an address that is not loopback is refused without a token, before anything listens", () => {
  const { status, stderr } = freshet(["serve", join(folder, "absent.freshet"), "--host", "0.0.0.0"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/not loopback.*FRESHET_TOKEN/)]);
});

test("with a token, every route needs it", async (context) => {
  const { url } = await serve(context, saved(), "--token", "sesame");
  for (const authorization of ["", "Bearer sesam", "Bearer sesames"]) {
    for (const [route, body] of [["/learn", items[0]], ["/predict", { x: X[0] }], ["/model"], ["/metrics"]]) {
      expect(await ask(url, route, body, { authorization })).toMatchObject({ status: 401 });
    }
  }
  expect(await ask(url, "/learn", items[0], { authorization: "Bearer sesame" })).toEqual({ rows: 1 });
});

test("a page cannot make it learn, unless its origin is listed", async (context) => {
  const page = await (await launchBrowser(context)).newPage();
  const [friend, stranger] = await Promise.all(
    [1, 2].map(() => serveFolder(context, folder, { "/index.html": "page" })),
  );
  const { url } = await serve(context, saved(), "--origin", friend);
  const post = ([to, item, mode]) =>
    fetch(to, { method: "POST", mode, body: JSON.stringify(item) }).then((r) => r.status);
  await page.goto(stranger);
  await page.evaluate(post, [`${url}/learn`, items[0], "no-cors"]);
  expect(await ask(url, "/metrics")).toMatchObject({ rows: 0, refusals: 1 });
  await page.goto(friend);
  expect(await page.evaluate(post, [`${url}/learn`, items[0], "cors"])).toBe(200);

  // What a page sends when its own name resolves to this machine.
  const headers = { host: "rebound.test", origin: "http://rebound.test" };
  const [response] = await once(
    request(`${url}/learn`, { method: "POST", headers }).end(JSON.stringify(items[1])),
    "response",
  );
  expect(response.resume().statusCode).toBe(403);
  expect(await ask(url, "/health")).toEqual({ rows: 1 });
});
