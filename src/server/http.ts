// What the apps share: who may call them, how much they may send, and how a refusal is answered.
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { flag, integer, list, option, optional, type Resolved } from "../core/options.js";
import { DataError, type ErrorCode, FreshetError, LimitError } from "../errors.js";

const isOrigin = (value: unknown): boolean => typeof value === "string" && /^https?:\/\/[^/\s]+$/.test(value);

export const accessOptions = {
  token: optional(
    option<string>(
      "",
      "a string of visible ASCII characters",
      (value) => typeof value === "string" && /^[!-~]+$/.test(value),
      'The secret that every request must carry, as "Authorization: Bearer TOKEN".',
    ),
  ),
  origins: list(
    [],
    option("", 'an origin such as "https://example.com"', isOrigin, ""),
    "The other origins whose pages may call the app.",
  ),
  anyHost: flag(false, "Answer under any host name without a token, behind authentication of your own."),
  bodyLimit: integer(1 << 20, 1, 1 << 30, "The most bytes in a request's body."),
};

type Access = Resolved<typeof accessOptions>;

export const STATUS: { readonly [code in ErrorCode]?: number } = {
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TOO_LARGE: 413,
  INTERNAL: 500,
  NO_WEBASSEMBLY: 500,
  UNAVAILABLE: 503,
};

const LOOPBACK = /^https?:\/\/(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::\d+)?\//i;

/** Whether a URL names this machine. */
export function isLoopback(url: string): boolean {
  return LOOPBACK.test(url);
}

/** Compares in a time that does not tell how much of the secret was right. */
function isSecret(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let i = 0; i < secret.length; i++) difference |= given.charCodeAt(i) ^ secret.charCodeAt(i);
  return difference === 0;
}

/** Throws unless the request may be answered. */
export function authorize({ url, headers }: Request, { token, origins, anyHost }: Access): void {
  // A browser names the page's origin on every POST, whatever the content type.
  const origin = headers.get("origin");
  if (origin !== null && !origins.includes(origin) && origin.replace(/^https?:\/\//, "") !== new URL(url).host) {
    throw new FreshetError("FORBIDDEN", 'A page from another origin may not call this server. List it in "origins".');
  }
  if (token !== undefined) {
    if (isSecret(headers.get("authorization") ?? "", `Bearer ${token}`)) return;
    throw new FreshetError("UNAUTHORIZED", 'The token is missing or wrong. Send "Authorization: Bearer TOKEN".');
  }
  // A page whose own host name resolves to this machine passes the test of origins, but not this one.
  if (!anyHost && !isLoopback(url)) {
    throw new FreshetError("FORBIDDEN", "Without a token this server answers only as localhost. Give it a token.");
  }
}

function tooLarge(limit: number): LimitError {
  return new LimitError("TOO_LARGE", `The body is over the limit of ${limit} bytes. Send smaller batches.`);
}

/**
 * The request itself if it declares a length within the limit, and otherwise its body, counted as it comes. Hono's
 * middleware would open a stream for every request, which on Node costs more than all the rest of a prediction.
 */
export function bounded(request: Request, limit: number): Request | Response {
  const declared = request.headers.get("content-length");
  if (declared !== null && Number(declared) > limit) throw tooLarge(limit);
  if (declared !== null && !request.headers.has("transfer-encoding")) return request;
  let length = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      length += chunk.length;
      if (length > limit) throw tooLarge(limit);
      controller.enqueue(chunk);
    },
  });
  return new Response(request.body?.pipeThrough(counter));
}

export function badMessage(message: string): DataError {
  return new DataError("INVALID_MESSAGE", message);
}

const JSON_HEADERS = { "content-type": "application/json" };

export function json(value: unknown, status = 200): Response {
  return new Response(JSON.stringify(value), { status, headers: JSON_HEADERS });
}

export function binary(bytes: Uint8Array<ArrayBuffer>): Response {
  return new Response(bytes, { headers: { "content-type": "application/octet-stream" } });
}

/** An app without routes, which answers each refusal with `{ error, code }` and tells `onRefusal`. */
export function baseApp({ origins }: Access, routes: string, onRefusal: () => void): Hono {
  const app = new Hono();
  if (origins.length > 0) app.use(cors({ origin: [...origins], maxAge: 600 }));
  const refuse = (error: Error, c: Context): Response => {
    onRefusal();
    if (error instanceof FreshetError) {
      return json({ error: error.message, code: error.code }, STATUS[error.code] ?? 400);
    }
    // A caller that hangs up in mid-body is no fault of the server.
    if (!c.req.raw.signal.aborted) console.error(error);
    return json({ error: "The server failed; its log has the cause.", code: "INTERNAL" }, 500);
  };
  app.onError(refuse);
  app.notFound((c) => refuse(new FreshetError("NOT_FOUND", `There is no such route. The routes are ${routes}.`), c));
  return app;
}
