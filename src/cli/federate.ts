import { existsSync } from "node:fs";
import { create } from "../catalog.js";
import type { Model } from "../core/model.js";
import { FederatedServer } from "../federated/server.js";
import { isSame } from "../merge/common.js";
import { createFederatedApp } from "../server/federated-app.js";
import { modelFlags, parseSettings } from "./choose-model.js";
import { badUsage, command, type FlagValues, numberFlag } from "./command.js";
import { readModel, writeAtomically } from "./model-file.js";
import { claim, listen, listenFlags, listenSettings } from "./serve-listen.js";

const flags = {
  model: { value: "NAME", help: 'A "federated-server" of "freshet models"; FederatedMultiKernelServer by default' },
  clients: { value: "N", help: "The number of clients, whose ids count from 0" },
  set: modelFlags.set,
  timeout: { value: "SECONDS", help: "How long a round waits for the rest once a client has answered; 10 by default" },
  ...listenFlags,
} as const;

/** The server in the file, if there is one, which must then agree with the flags. */
function chooseServer(path: string | undefined, given: FlagValues<typeof flags>): Model {
  const clients = numberFlag("clients", given.clients, 1, 1_000_000);
  const options = { ...(clients && { clients }), ...parseSettings(given.set) };
  if (path === undefined || !existsSync(path)) {
    if (!("clients" in options)) throw badUsage("Say how many clients a new server has, with --clients N.");
    return create<Model>(given.model ?? "FederatedMultiKernelServer", options);
  }
  const saved = readModel(path);
  const agrees = Object.entries(options).every(([key, value]) => isSame(value, Reflect.get(saved.options, key)));
  if (agrees && (given.model ?? saved.name) === saved.name) return saved;
  throw badUsage(`${path} holds a ${saved.name} that differs from the flags. Leave them out, or name a new file.`);
}

export const main = command({
  usage: "federate [MODEL]",
  about:
    "Runs the server of a federated method, for clients that call exchangeOverHttp.\n" +
    "With MODEL, it is saved there after every round, and goes on from that file if it exists.",
  flags,
  async run([path]: (string | undefined)[], given) {
    const settings = listenSettings(given);
    const timeout = numberFlag("timeout", given.timeout, 0.001, 86400, false);
    if (path) claim(path);
    const server = chooseServer(path, given);
    if (!(server instanceof FederatedServer))
      throw badUsage(`${server.name} is no "federated-server"; see "freshet models".`);
    const save = path ? (bytes: Uint8Array) => writeAtomically(path, bytes) : undefined;
    const app = createFederatedApp(server, { ...settings.access, timeout, save });
    save?.(server.save());
    await listen(app, settings, `${server.name}, in round ${server.round},`);
    // The open round is left to the next start, rather than closed by its timer.
    process.exit();
  },
});
