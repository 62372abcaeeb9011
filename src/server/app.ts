import type { Context, Hono } from "hono";
import { type AnyLearner, Learner } from "../core/learner.js";
import { flag, type Given, integer, option, resolveOptions } from "../core/options.js";
import { restore } from "../core/restore.js";
import { capture } from "../core/snapshot.js";
import { FreshetError, UsageError } from "../errors.js";
import { accessOptions, authorize, baseApp, binary, bounded, json } from "./http.js";
import { Committer, type Journal } from "./journal.js";
import { Ledger } from "./ledger.js";
import { type Body, parseBody, type Route } from "./requests.js";
import { Service } from "./service.js";

const isJournal = (value: unknown): boolean =>
  ["append", "checkpoint"].every((verb) => typeof Reflect.get(Object(value), verb) === "function");

const appOptions = {
  ...accessOptions,
  waiting: integer(10_000, 1, 10_000_000, "The most rows that wait for their labels. The oldest give way."),
  readOnly: flag(false, "Refuse /learn, and predictions under an id."),
  journal: option<Journal | undefined>(
    undefined,
    "an object with append and checkpoint",
    isJournal,
    "Where to keep what was acknowledged. By default it is only in memory.",
  ),
  checkpointEvery: integer(10_000, 1, 1e9, "The number of requests in the log at which a checkpoint replaces it."),
};

export type AppOptions = Given<typeof appOptions>;

/** A Hono app that serves a model. */
export type ModelApp = Hono & {
  /** Writes everything acknowledged so far to the journal as one checkpoint, as before a planned stop. */
  checkpoint(): Promise<void>;
};

/** The service as it was when the last entry of a journal had been carried out. */
function recover(like: AnyLearner, saved: NonNullable<Journal["saved"]>): Service {
  const model = restore(saved.model, [...capture(like).classes.values()]) as AnyLearner;
  const service = new Service(model, restore(saved.ledger, [Ledger]));
  for (const entry of saved.entries) {
    const route = entry.slice(0, entry.indexOf(" ")) as Route;
    try {
      service[route](parseBody(route, entry.slice(route.length)));
    } catch {
      // A request is logged before the model sees it, so one that failed then fails again now.
    }
  }
  return service;
}

/**
 * A Hono app that serves a learner as JSON: `POST /predict`, `POST /learn`, `GET /health`, `GET /metrics` and
 * `GET /model`. It trains the model that it is given, unless its journal holds a later one, made of the same classes.
 *
 * @example
 * ```js
 * import { LogisticRegression } from "freshet-ml";
 * import { createApp } from "freshet-ml/server";
 * const app = createApp(new LogisticRegression());
 * const response = await app.request("/learn", { method: "POST", body: '{"x": [1, 0], "y": true}' });
 * await response.json(); // { rows: 1 }
 * ```
 */
export function createApp(model: AnyLearner, given?: AppOptions): ModelApp {
  const options = resolveOptions("createApp", appOptions, given);
  if (!(model instanceof Learner)) {
    throw new UsageError("UNSUPPORTED", "Only a learner, or a pipeline that ends in one, can be served.");
  }
  const { journal } = options;
  const service = journal?.saved ? recover(model, journal.saved) : new Service(model, new Ledger());
  const { state } = service.ledger;
  state.limit = options.waiting;
  const committer =
    journal &&
    new Committer(journal, options.checkpointEvery, () => ({
      model: service.model.save(),
      ledger: service.ledger.save(),
    }));
  const counts = { predictions: 0, refusals: 0 };

  async function change(route: Route, text: string, body: Body): Promise<unknown> {
    if (options.readOnly) throw new FreshetError("FORBIDDEN", "This server is read-only: it only predicts.");
    return committer ? committer.commit(`${route} ${text}`, () => service[route](body)) : service[route](body);
  }

  const post = (route: Route) => async (c: Context) => {
    authorize(c.req.raw, options);
    const text = await bounded(c.req.raw, options.bodyLimit).text();
    const body = parseBody(route, text);
    const hasId = Array.isArray(body) ? body.some(({ id }) => id !== undefined) : body.id !== undefined;
    const result = route === "learn" || hasId ? await change(route, text, body) : service.predict(body);
    if (route === "predict") counts.predictions += Array.isArray(body) ? body.length : 1;
    return json(result);
  };
  const get = (answer: () => Response) => (c: Context) => {
    authorize(c.req.raw, options);
    return answer();
  };
  const metrics = () => ({
    rows: service.model.rows,
    outliers: service.model.outliers,
    waiting: state.waiting.size,
    expired: state.expired,
    ...counts,
    metrics: service.scoreboard.whole.result(),
  });

  const app = baseApp(
    options,
    "POST /predict and /learn, and GET /health, /metrics and /model",
    () => counts.refusals++,
  );
  app.post("/predict", post("predict"));
  app.post("/learn", post("learn"));
  app.get(
    "/health",
    get(() => json({ rows: service.model.rows })),
  );
  app.get(
    "/metrics",
    get(() => json(metrics())),
  );
  app.get(
    "/model",
    get(() => binary(service.model.save())),
  );
  return Object.assign(app, { checkpoint: async () => committer?.commit(undefined, () => {}) });
}
