// Starts programs that keep running, for tests and benchmarks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

/**
 * Starts a program, and resolves once it has printed a match of `ready`, by default a loopback URL. It is killed when
 * the test of `context` ends. `stop` sends a signal and resolves to the exit code, and `until` awaits further output.
 */
export async function start(context, program, args, { ready = /http:\/\/127\.0\.0\.1:\d+/, ...options } = {}) {
  const child = spawn(program, args, options);
  const closed = once(child, "close");
  let output = "";
  for (const stream of child.stdio.slice(1)) {
    stream.on("data", (text) => {
      output += text;
      child.emit("output");
    });
  }
  const stop = async (signal = "SIGKILL") => {
    child.kill(signal);
    return (await closed)[0];
  };
  async function until(pattern) {
    while (!pattern.test(output)) {
      const ended = await Promise.race([once(child, "output").then(() => false), closed]);
      if (ended && !pattern.test(output)) throw new Error(`${program} ended before ${pattern}:\n${output}`);
    }
    return output.match(pattern)[0];
  }
  context.onTestFinished(() => stop());
  return { url: await until(ready), stop, until, closed, pid: child.pid, output: () => output };
}

/** A loopback port that is free now. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Calls a server by its URL, or a Hono app, with JSON. Without a body it is a GET. Gives the answer and its `status`. */
export async function ask(server, path, body, headers = {}) {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const init = body === undefined ? { headers } : { method: "POST", body: text, headers };
  const response = await (typeof server === "string" ? fetch(server + path, init) : server.request(path, init));
  const answer = await response.json();
  return response.ok ? answer : { status: response.status, ...answer };
}

/** The saved model that a server holds now. */
export async function modelOf(server, headers) {
  const response = await (typeof server === "string"
    ? fetch(`${server}/model`, { headers })
    : server.request("/model"));
  return new Uint8Array(await response.arrayBuffer());
}

/** A Redis of one's own, which keeps nothing on disk. Resolves to its URL. */
export async function startRedis(context, program) {
  const port = await freePort();
  await start(context, program, ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], {
    ready: /Ready to accept/,
  });
  return `redis://127.0.0.1:${port}`;
}

/** What stands for a test's context in a benchmark. `close` stops the programs that were started under it. */
export function lifetime() {
  const endings = [];
  return {
    onTestFinished: (ending) => endings.unshift(ending),
    async close() {
      for (const ending of endings.splice(0)) await ending();
    },
  };
}
