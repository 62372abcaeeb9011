import { createApp } from "../server/app.js";
import { command, numberFlag } from "./command.js";
import { readLearner } from "./model-file.js";
import { FileJournal } from "./serve-journal.js";
import { claim, listen, listenFlags, listenSettings } from "./serve-listen.js";
import { modelLine } from "./summary.js";

export const main = command({
  usage: "serve MODEL",
  about:
    "Serves a saved model as JSON: POST /predict {x}, POST /learn {x, y}, GET /health, /metrics and /model.\n" +
    "What it learns goes to MODEL.log before it is acknowledged, and into MODEL at each checkpoint and on a clean stop.\n" +
    "A body may hold 1,048,576 bytes unless --body-limit says otherwise.",
  flags: {
    ...listenFlags,
    waiting: { value: "N", help: "The most rows that wait under an id for their labels; 10000 by default" },
    "checkpoint-every": { value: "N", help: "Rewrite MODEL after this many logged requests; 10000 by default" },
    "read-only": { help: "Only predict, from MODEL as it is, and write no file" },
  },
  async run([path], given) {
    const settings = listenSettings(given);
    const waiting = numberFlag("waiting", given.waiting, 1, 10_000_000);
    const checkpointEvery = numberFlag("checkpoint-every", given["checkpoint-every"], 1, 1e9);
    const readOnly = given["read-only"];
    const model = readLearner(path);
    if (!readOnly) claim(path);
    const journal = readOnly ? undefined : new FileJournal(path);
    const app = createApp(model, { ...settings.access, waiting, checkpointEvery, readOnly, journal });
    await listen(app, settings, modelLine(model));
    if (journal?.isAhead) await app.checkpoint();
  },
});
