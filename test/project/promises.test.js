// The two promises of CONTRIBUTING.md: no public name goes, and every stored model opens and goes on as it did.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import * as library from "freshet-ml";
import { describe, expect, test } from "vitest";
import { apiLines, commandHelp, missingFrom, publicExports } from "../../scripts/public-api.js";
import { referenceText } from "../../scripts/reference.js";
import { casesOf } from "../conformance/cases.js";
import { behaviour, MODELS } from "./stored.js";

const RECORD = "Run `npm run record`";
const text = (url) => readFileSync(url, "utf8").replaceAll("\r\n", "\n");

describe("the public API", async () => {
  const [exports, commands] = [await publicExports(), commandHelp()];
  const current = apiLines(exports, commands);
  const recorded = text(new URL("../fixtures/api.txt", import.meta.url))
    .trim()
    .split("\n");

  test("keeps every recorded name, option and flag", () => {
    expect(missingFrom(current, recorded)).toEqual([]);
  });

  test("has nothing that is not recorded", () => {
    expect(missingFrom(recorded, current), RECORD).toEqual([]);
  });

  test("is what the reference describes", () => {
    expect(text(new URL("../../docs/reference.md", import.meta.url)), RECORD).toBe(referenceText(exports, commands));
  });

  test("would be seen to lose one option or one export", () => {
    expect(missingFrom(["A options: x", "entry A"], ["A options: x y", "entry A", "entry B"])).toEqual([
      "A options: y",
      "entry B",
    ]);
  });
});

describe("stored models", () => {
  const stored = readdirSync(MODELS)
    .filter((file) => file.endsWith(".freshet.gz"))
    .map((file) => file.split(".")[0]);
  const cases = casesOf(library);

  test("exist for every catalogue entry", () => {
    expect(
      library.catalog.map(({ name }) => name).filter((name) => !stored.includes(name)),
      RECORD,
    ).toEqual([]);
  });

  test.each(stored)("%s opens, and answers as it did before and after more learning", (name) => {
    const model = library.load(gunzipSync(readFileSync(new URL(`${name}.freshet.gz`, MODELS))));
    const answers = behaviour(model, cases.find(({ id }) => id === name).driver);
    expect(model.name).toBe(name);
    expect(JSON.parse(JSON.stringify(answers))).toEqual(JSON.parse(text(new URL(`${name}.json`, MODELS))));
  });
});
