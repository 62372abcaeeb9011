// `freshet serve` beside a Hono route that does nothing, each as a process on loopback under 32 connections.
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PassiveAggressiveClassifier } from "freshet-ml";
import { problem } from "../../test/support/data.js";
import { lifetime, start } from "../../test/support/servers.js";
import { COMMAND } from "../processes.js";

const CONNECTIONS = 32;

/** Microseconds for each request. The client is bare sockets, so that it is never the slower side. */
async function load(url, body, each) {
  const { host, port, pathname } = new URL(url);
  const head = `POST ${pathname} HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\n`;
  const request = Buffer.from(`${head}Content-Length: ${body.length}\r\n\r\n${body}`);
  const sockets = Array.from({ length: CONNECTIONS }, () => connect({ port, host: "127.0.0.1", noDelay: true }));
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  const began = performance.now();
  const drive = (socket) =>
    new Promise((resolve, reject) => {
      let left = each;
      socket.on("error", reject).on("data", (reply) => {
        if (reply.toString("latin1", 9, 12) !== "200") reject(new Error(`${url} answered ${reply}`));
        else if (--left > 0) socket.write(request);
        else resolve(socket.destroy());
      });
      socket.write(request);
    });
  await Promise.all(sockets.map(drive));
  return (1000 * (performance.now() - began)) / (CONNECTIONS * each);
}

export default async function* () {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  const programs = lifetime();
  try {
    const { X, y } = problem("binary", 1000, { width: 16 });
    const path = join(folder, "model.freshet");
    writeFileSync(path, new PassiveAggressiveClassifier().fit(X, y).save());
    const ours = await start(programs, process.execPath, [COMMAND, "serve", path, "--port", "0"]);
    const peer = await start(programs, process.execPath, [
      fileURLToPath(new URL("../peers/empty-route.js", import.meta.url)),
    ]);
    const x = X[0].map((value) => Number(value.toFixed(4)));
    const routes = [`${ours.url}/predict`, `${peer.url}/empty`, `${peer.url}/parsed`];
    const best = routes.map(() => Number.POSITIVE_INFINITY);
    for (let run = 0; run < 30; run++) {
      for (const [i, url] of routes.entries()) best[i] = Math.min(best[i], await load(url, JSON.stringify({ x }), 100));
    }
    const line = { name: "/predict, linear, 16 inputs", ours: best[0], unit: "µs" };
    yield { ...line, peer: best[1], peerName: "an empty Hono route", target: 0.8 };
    yield { ...line, peer: best[2], peerName: "one that parses the body" };
    const batch = JSON.stringify(X.slice(0, 100).map(() => ({ x })));
    yield { name: "/predict, a row in batches of 100", ours: (await load(routes[0], batch, 100)) / 100, unit: "µs" };
    const learning = await load(`${ours.url}/learn`, JSON.stringify({ x, y: 1 }), 300);
    yield { name: "/learn, on disk before the answer", ours: learning, unit: "µs" };
  } finally {
    await programs.close();
    rmSync(folder, { recursive: true });
  }
}
