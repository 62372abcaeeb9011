// What `serve` and `federate` share: their flags, the rule about addresses, and a clean stop.
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import type { Hono } from "hono";
import { FreshetError } from "../errors.js";
import { isLoopback } from "../server/http.js";
import { badUsage, type FlagValues, numberFlag } from "./command.js";
import { note } from "./progress.js";

export const listenFlags = {
  port: { value: "N", help: "The port; 8080 by default, and 0 for any free one" },
  host: { value: "ADDRESS", help: "The address; 127.0.0.1 by default. Any but loopback needs a token" },
  token: { value: "SECRET", help: 'Require "Authorization: Bearer SECRET"; better set as FRESHET_TOKEN' },
  origin: { value: "ORIGIN", repeats: true, help: "Let pages from this origin call the server" },
  "body-limit": { value: "BYTES", help: "The largest body of a request" },
} as const;

const urlOf = (host: string, port: number): string => `http://${host.includes(":") ? `[${host}]` : host}:${port}`;

/** The address to listen on, and the app's options about access. */
export function listenSettings(given: FlagValues<typeof listenFlags>) {
  const { host = "127.0.0.1", token = process.env.FRESHET_TOKEN || undefined } = given;
  const port = numberFlag("port", given.port, 0, 65535) ?? 8080;
  if (token === undefined && !isLoopback(`${urlOf(host, port)}/`)) {
    throw badUsage(`--host "${host}" is not loopback, so others could reach it. Set FRESHET_TOKEN, or give --token.`);
  }
  const bodyLimit = numberFlag("body-limit", given["body-limit"], 1, 1 << 30);
  return { host, port, access: { token, origins: given.origin, bodyLimit } };
}

/** Resolves on SIGINT or SIGTERM. A second signal ends the process at once. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

/** Serves the app until the process is asked to stop. */
export async function listen(app: Hono, { host, port }: { host: string; port: number }, what: string): Promise<void> {
  const server = createAdaptorServer({ fetch: app.fetch }) as Server;
  const stopped = interrupted();
  await once(server.listen({ port, host, backlog: 4096 }), "listening");
  note(`Serving ${what} at ${urlOf(host, (server.address() as AddressInfo).port)}`);
  await stopped;
  setTimeout(() => server.closeAllConnections(), 1000).unref();
  await once(server.close(), "close");
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Claims a file for this process until it exits. The claim of a process that died is taken over. */
export function claim(path: string): void {
  const lock = `${path}.lock`;
  const take = (): void => writeFileSync(lock, String(process.pid), { flag: "wx" });
  try {
    take();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const owner = Number(readFileSync(lock, "utf8"));
    if (isRunning(owner)) {
      const remedy = `Stop it, or use a copy; if that process is no Freshet server, delete ${lock}.`;
      throw new FreshetError("UNAVAILABLE", `Process ${owner} is already serving ${path}. ${remedy}`);
    }
    rmSync(lock);
    take();
  }
  process.on("exit", () => rmSync(lock, { force: true }));
}
