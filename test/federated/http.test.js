// `freshet federate` as a real process.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/federated/message.js";
import * as lib from "../../src/index.js";
import { expectSameBytes } from "../support/expectations.js";
import { ask, freePort, modelOf, start } from "../support/servers.js";
import { serveFolder } from "../support/static-server.js";
import { COMMAND, freshet, launchBrowser, ROOT, requireTool, temporaryFolder } from "../support/tools.js";
import { federate, METHODS, streamOf, takePart } from "./rounds.js";

const folder = temporaryFolder();
const IDS = [0, 1, 2];
const ROUNDS = 12;

function startServer(context, { server, serverOptions }, ...flags) {
  const settings = Object.entries(serverOptions).flatMap(([key, value]) => [
    "--set",
    `${key}=${JSON.stringify(value)}`,
  ]);
  const usual = ["--model", server, "--clients", "3", "--port", "0", "--timeout", "120", ...settings];
  return start(context, process.execPath, [COMMAND, "federate", ...usual, ...flags]);
}

async function expectAsInProcess(method, url, clientBytes) {
  const { server, clients } = federate(
    lib,
    method,
    IDS.map((id) => streamOf(method.task, id, ROUNDS)),
  );
  expectSameBytes(await modelOf(url), server.save(), "the servers");
  for (const id of IDS)
    expectSameBytes(Uint8Array.from(clientBytes[id]), clients[id].save(), `client ${id} and its twin`);
}

const post = (url, body) => fetch(`${url}/exchange`, { method: "POST", body });

describe.each(METHODS)("$server", (method) => {
  test("HTTP gives the bits of one process, through repeats, bad messages and two crashes", async (context) => {
    const path = join(folder, `${method.server}.freshet`);
    const flags = [path, "--port", `${await freePort()}`];
    let server = await startServer(context, method, ...flags);
    const { url } = server;
    let old;
    async function mischief(client) {
      const message = client.message();
      const spoilt = { ...decode(message), kind: "update", blocks: [0] };
      const size = lib.load(readFileSync(path)).parameters(0).length;
      for (const bad of [
        message.subarray(0, 10),
        encode({ ...spoilt, client: 3 }),
        encode({ ...spoilt, payload: new Uint8Array(4) }),
        encode({ ...spoilt, payload: new Uint8Array(new Float32Array(size).fill(Number.NaN).buffer) }),
      ]) {
        expect((await post(url, bad)).status).toBe(400);
      }
      if (old) expect((await post(url, old)).status).toBe(200);
      old = message;
      post(url, message).catch(() => {});
      if (client.round % 5 > 0) return;
      await server.stop();
      server = await startServer(context, method, ...flags);
    }
    const saved = await Promise.all(
      IDS.map((id) => takePart(lib, method, url, id, ROUNDS, id === 1 ? mischief : undefined)),
    );
    await expectAsInProcess(method, url, saved);
  });

  test("a client that vanishes costs one timeout, and is welcome when it comes back late", async (context) => {
    const { url } = await startServer(context, method, "--timeout", "1.5");
    const twin = federate(
      lib,
      method,
      IDS.map(() => []),
    );
    const clients = twin.clients.map((client) => client.clone());
    const streams = IDS.map((id) => streamOf(method.task, id, 7));
    async function round(row, ids) {
      for (const id of ids) for (const each of [clients, twin.clients]) each[id].learn(...streams[id][row]);
      lib.exchangeInProcess(
        twin.server,
        ids.map((id) => twin.clients[id]),
      );
      await Promise.all(ids.map((id) => lib.exchangeOverHttp(clients[id], url)));
    }
    for (const row of [0, 1]) await round(row, IDS);
    for (const row of [2, 3, 4]) await round(row, [0, 1]);
    expect(await ask(url, "/health")).toMatchObject({ round: 6, absent: 1 });
    const before = twin.server.parameters();
    await round(2, [2]);
    expect([clients[2].round, twin.server.parameters()]).toEqual([6, before]);
    await round(5, IDS);
    expect(await ask(url, "/health")).toMatchObject({ round: 7, absent: 0 });
    expectSameBytes(await modelOf(url), twin.server.save());
  });
});

test("clients in Node, Deno and Chromium make one run, with the bits of one process", async (context) => {
  const [method] = METHODS;
  const deno = requireTool(context, "deno");
  const page = await (await launchBrowser(context)).newPage();
  const origin = await serveFolder(context, ROOT, { "/index.html": "page" });
  const { url } = await startServer(context, method, "--origin", origin);
  const script = (
    root,
    id,
  ) => `Promise.all(["dist/bundle/index.js", "test/federated/rounds.js"].map((path) => import("${root}/" + path)))
    .then(([lib, { takePart, METHODS }]) => takePart(lib, METHODS[0], "${url}", ${id}, ${ROUNDS}))`;
  await page.goto(origin);
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
  const inDeno = `console.log(JSON.stringify(await ${script(`file://${ROOT.slice(0, -1)}`, 1)}))`;
  const saved = await Promise.all([
    takePart(lib, method, url, 0, ROUNDS),
    start(context, deno, ["eval", "--no-lock", inDeno], { env, ready: /\[[\d,]+\]/ }).then((run) =>
      JSON.parse(run.url),
    ),
    page.evaluate(script(origin, 2)),
  ]);
  await expectAsInProcess(method, url, saved);
});

test("a client hears why it is turned away, and a saved server is not resumed under other flags", async (context) => {
  const path = join(folder, "guarded.freshet");
  const { url, stop } = await startServer(context, METHODS[0], path, "--token", "sesame");
  const client = new lib.PersonalizedMultiKernelClient();
  const token = "sesame";
  await expect(lib.exchangeOverHttp(client, url)).rejects.toMatchObject({ code: "UNAUTHORIZED" });
  await expect(lib.exchangeOverHttp(new lib.PersonalizedEnsembleClient(), url, { token })).rejects.toThrow(
    /works with/,
  );
  await lib.exchangeOverHttp(client, url, { token });
  expect(await stop("SIGTERM")).toBe(0);
  client.learn([1], 1);
  await expect(lib.exchangeOverHttp(client, url, { token, patience: 0.05 })).rejects.toMatchObject({
    code: "UNAVAILABLE",
  });
  expect(freshet(["federate", path, "--clients", "4"], { timeout: 20000 }).stderr).toMatch(/differs from the flags/);
});
