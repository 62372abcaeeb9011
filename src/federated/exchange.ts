// Two ways to carry messages between clients and their server. Both give the same bits.
import { type Given, nonNegative, option, resolveOptions } from "../core/options.js";
import { type ErrorCode, FreshetError } from "../errors.js";
import type { FederatedClient } from "./client.js";
import type { FederatedServer } from "./server.js";

type Client = Pick<FederatedClient, "message" | "receive">;

/**
 * Carries messages between a server and clients in this process, until each client is ready for its next row. If some
 * client of the server is missing or has no row in this round, the round goes on without it.
 *
 * @example
 * ```js
 * import { exchangeInProcess, FederatedGradientDescent, PersonalizedEnsembleClient } from "freshet-ml";
 * const client = new PersonalizedEnsembleClient();
 * exchangeInProcess(new FederatedGradientDescent(), [client]);
 * client.round; // 1
 * ```
 */
export function exchangeInProcess(
  server: Pick<FederatedServer, "reply" | "stopWaiting" | "barriers">,
  clients: readonly Client[],
): void {
  const due = new Map(clients.map((client) => [client, client.message()]));
  for (let waiting = true; waiting; ) {
    const { barriers } = server;
    let moved = false;
    waiting = false;
    for (const [client, message] of due) {
      if (!message) continue;
      waiting = true;
      const reply = server.reply(message);
      if (!reply) continue;
      client.receive(reply);
      due.set(client, client.message());
      moved = true;
    }
    if (waiting && !moved && server.barriers === barriers) server.stopWaiting();
  }
}

const httpOptions = {
  token: option<string | undefined>(undefined, "a string", (value) => typeof value === "string", "The server's token."),
  patience: nonNegative(60, "For how many seconds to try again while the server cannot be reached."),
  signal: option<AbortSignal | undefined>(
    undefined,
    "an AbortSignal",
    (value) => value instanceof AbortSignal,
    "Gives up.",
  ),
};

async function post(url: string, init: RequestInit, patience: number): Promise<Uint8Array> {
  for (let waited = 0, pause = 25; ; waited += pause, pause = Math.min(2 * pause, 2000)) {
    try {
      const response = await fetch(url, init);
      if (response.ok) return new Uint8Array(await response.arrayBuffer());
      const refusal: { error?: string; code?: ErrorCode } = await response.json().catch(() => ({}));
      const message = refusal.error ?? `${url} answered with the status ${response.status}.`;
      throw response.status >= 500 ? new Error(message) : new FreshetError(refusal.code ?? "INVALID_MESSAGE", message);
    } catch (cause) {
      if (cause instanceof FreshetError || init.signal?.aborted) throw cause;
      if (waited >= 1000 * patience) {
        const message = `${url} cannot be reached (${(cause as Error).message}). The client lost nothing; call again.`;
        throw new FreshetError("UNAVAILABLE", message, { cause });
      }
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/**
 * Carries a client's messages to the server at `url`, which `freshet federate` or `createFederatedApp` runs, until the
 * client is ready for its next row. It waits for the round to close, and rides out a restart of the server.
 *
 * @example
 * ```js
 * import { exchangeOverHttp, PersonalizedMultiKernelClient } from "freshet-ml";
 * async function takePart(url, id, rows) {
 *   const client = new PersonalizedMultiKernelClient({ id });
 *   await exchangeOverHttp(client, url);
 *   for (const [x, y] of rows) {
 *     client.learn(x, y);
 *     await exchangeOverHttp(client, url);
 *   }
 * }
 * ```
 */
export async function exchangeOverHttp(
  client: Client,
  url: string | URL,
  given?: Given<typeof httpOptions>,
): Promise<void> {
  const { token, patience, signal } = resolveOptions("exchangeOverHttp", httpOptions, given);
  const headers: HeadersInit = token === undefined ? {} : { authorization: `Bearer ${token}` };
  const route = `${String(url).replace(/\/$/, "")}/exchange`;
  for (let body = client.message(); body; body = client.message()) {
    client.receive(await post(route, { method: "POST", body, headers, signal }, patience));
  }
}
