import type { Hono } from "hono";
import { type Given, integer, number, option, optional, resolveOptions } from "../core/options.js";
import { FreshetError, UsageError } from "../errors.js";
import { FederatedServer } from "../federated/server.js";
import { accessOptions, authorize, baseApp, binary, bounded, json } from "./http.js";

const federatedOptions = {
  ...accessOptions,
  bodyLimit: optional(integer(1, 1, 1 << 30, "The most bytes in a request's body. By default the largest message.")),
  timeout: number(
    10,
    "a number above 0, up to 86400",
    (n) => n > 0 && n <= 86400,
    "The seconds that the first client to answer waits for the others.",
  ),
  save: option<((bytes: Uint8Array) => unknown) | undefined>(
    undefined,
    "a function",
    (value) => typeof value === "function",
    "Stores the server whenever a wait has ended, before any client hears of it.",
  ),
};

export type FederatedAppOptions = Given<typeof federatedOptions>;

/**
 * A Hono app that carries binary messages to a federated server: `POST /exchange`, which `exchangeOverHttp` calls, and
 * `GET /health` and `GET /model`. A request stays open until its round closes.
 *
 * @example
 * ```js
 * import { FederatedMultiKernelServer } from "freshet-ml";
 * import { createFederatedApp } from "freshet-ml/server";
 * const app = createFederatedApp(new FederatedMultiKernelServer({ clients: 20 }), { timeout: 5 });
 * await (await app.request("/health")).json(); // { round: 1, clients: 20, ... }
 * ```
 */
export function createFederatedApp(server: FederatedServer, given?: FederatedAppOptions): Hono {
  const options = resolveOptions("createFederatedApp", federatedOptions, given);
  if (!(server instanceof FederatedServer)) {
    throw new UsageError("UNSUPPORTED", 'Only a model whose task is "federated-server" can federate.');
  }
  const access = { ...options, bodyLimit: options.bodyLimit ?? server.largestMessage };
  const counts = { refusals: 0, bytesIn: 0, bytesOut: 0 };
  let wait: { barriers: number; ended: Promise<void>; end(): void } | undefined;
  let saved = server.barriers;
  let saving: Promise<void> | undefined;

  /** Resolves when the present wait ends, which it does at the timeout if not before. */
  function nextBarrier(): Promise<void> {
    if (wait) return wait.ended;
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      const timer = setTimeout(() => {
        server.stopWaiting();
        end();
      }, 1000 * options.timeout);
      end = () => {
        clearTimeout(timer);
        wait = undefined;
        resolve();
      };
    });
    wait = { barriers: server.barriers, ended, end };
    return ended;
  }

  async function store(): Promise<void> {
    const { barriers } = server;
    try {
      await options.save?.(server.save());
    } catch (cause) {
      throw new FreshetError("UNAVAILABLE", `The server cannot be saved (${(cause as Error)?.message}).`, { cause });
    }
    saved = barriers;
  }

  async function replyTo(message: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
    for (;;) {
      const reply = server.reply(message);
      const { barriers } = server;
      if (wait && wait.barriers !== barriers) wait.end();
      if (!reply) {
        await nextBarrier();
        continue;
      }
      // Updates of the open round need no saving: their clients have no reply yet, and send them again after a restart.
      while (options.save && saved < barriers) {
        saving ??= store().finally(() => {
          saving = undefined;
        });
        await saving;
      }
      return reply;
    }
  }

  const app = baseApp(access, "POST /exchange, and GET /health and /model", () => counts.refusals++);
  app.use((c, next) => {
    authorize(c.req.raw, access);
    return next();
  });
  app.post("/exchange", async (c) => {
    const message = new Uint8Array(await bounded(c.req.raw, access.bodyLimit).arrayBuffer());
    const reply = await replyTo(message);
    counts.bytesIn += message.length;
    counts.bytesOut += reply.length;
    return binary(reply);
  });
  app.get("/health", () =>
    json({ round: server.round, clients: server.options.clients, absent: server.absent, ...counts }),
  );
  app.get("/model", () => binary(server.save()));
  return app;
}
