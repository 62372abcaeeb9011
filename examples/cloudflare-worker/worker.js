// One model for each key: POST /alice/learn and POST /alice/predict reach the Durable Object called "alice".
import { DurableObject } from "cloudflare:workers";
import { LogisticRegression, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";
import { createApp } from "freshet-ml/server";

/** A value in a Durable Object's database may hold 2 MB, so a checkpoint is stored in pieces. */
const PIECE = 1 << 20;

/** A journal in the object's SQLite database. The runtime holds back a response until the writes before it are safe. */
function journalIn(storage) {
  const { sql } = storage;
  sql.exec("CREATE TABLE IF NOT EXISTS journal (position INTEGER PRIMARY KEY, kind TEXT, value BLOB)");
  const add = (kind, value) => sql.exec("INSERT INTO journal (kind, value) VALUES (?, ?)", kind, value);
  const read = (kind) =>
    Array.from(sql.exec("SELECT value FROM journal WHERE kind = ? ORDER BY position", kind), (row) => row.value);
  const join = (pieces) => {
    const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.byteLength, 0));
    for (const [i, piece] of pieces.entries()) bytes.set(new Uint8Array(piece), i * PIECE);
    return bytes;
  };
  const model = join(read("model"));
  return {
    saved: model.length > 0 ? { model, ledger: join(read("ledger")), entries: read("entry") } : undefined,
    append(entries) {
      for (const entry of entries) add("entry", entry);
    },
    checkpoint(checkpoint) {
      storage.transactionSync(() => {
        sql.exec("DELETE FROM journal");
        for (const [kind, bytes] of Object.entries(checkpoint)) {
          for (let start = 0; start < bytes.length; start += PIECE) add(kind, bytes.slice(start, start + PIECE).buffer);
        }
      });
    },
  };
}

export class Learner extends DurableObject {
  constructor(context, env) {
    super(context, env);
    const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
    // A short log keeps waking the object cheap.
    this.app = createApp(model, { token: env.TOKEN, journal: journalIn(context.storage), checkpointEvery: 200 });
  }

  fetch(request) {
    return this.app.fetch(request);
  }
}

export default {
  fetch(request, env) {
    const url = new URL(request.url);
    const [, key, route] = url.pathname.split("/");
    if (!key || !route) return new Response("Call /KEY/predict or /KEY/learn.", { status: 404 });
    // The object checks the token. This only keeps a caller without one from creating objects.
    if (request.headers.get("authorization") !== `Bearer ${env.TOKEN}`) return new Response(null, { status: 401 });
    url.pathname = route;
    return env.LEARNERS.get(env.LEARNERS.idFromName(key)).fetch(new Request(url, request));
  },
};
