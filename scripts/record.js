// npm run record: adds what is new to the stored models and the API list, and writes the reference.
// It never replaces a stored model or drops a public name, since those are promises to users.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as library from "freshet-ml";
import { casesOf, trained } from "../test/conformance/cases.js";
import { behaviour, MODELS } from "../test/project/stored.js";
import { apiLines, commandHelp, missingFrom, publicExports } from "./public-api.js";
import { referenceText } from "./reference.js";

const [exports, commands] = [await publicExports(), commandHelp()];
const api = new URL("../test/fixtures/api.txt", import.meta.url);
const lines = apiLines(exports, commands);
const gone = existsSync(api) ? missingFrom(lines, readFileSync(api, "utf8").trim().split("\n")) : [];
if (gone.length > 0) throw new Error(`These public names are gone:\n${gone.join("\n")}`);
writeFileSync(api, `${lines.join("\n")}\n`);
writeFileSync(new URL("../docs/reference.md", import.meta.url), referenceText(exports, commands));

mkdirSync(MODELS, { recursive: true });
for (const subject of casesOf(library).filter(({ id, name }) => id === name)) {
  const file = new URL(`${subject.name}.freshet.gz`, MODELS);
  if (existsSync(file)) continue;
  const model = trained(subject, 80);
  writeFileSync(file, gzipSync(model.save()));
  writeFileSync(new URL(`${subject.name}.json`, MODELS), `${JSON.stringify(behaviour(model, subject.driver))}\n`);
  console.log(`Stored ${subject.name}`);
}
