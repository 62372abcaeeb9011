// What holds for every model in the catalogue.
import { describe, expect, test } from "vitest";
import { Model } from "../../src/core/model.js";
import * as freshet from "../../src/index.js";
import { stressMemory } from "../../src/wasm/memory.js";
import { expectFinite, expectRefused, expectSameBytes } from "../support/expectations.js";
import { casesOf, trained } from "./cases.js";

test("every exported model is in the catalogue, under its exported name", () => {
  const exported = Object.keys(freshet).filter((name) => freshet[name]?.prototype instanceof Model);
  expect(freshet.catalog.map((entry) => entry.name)).toEqual(exported.sort());
});

describe.each(casesOf(freshet))("$id", (subject) => {
  const { make, driver } = subject;

  test("an unknown or ill-typed option is refused", () => {
    expect(() => make({ noSuchOption: 1 })).toThrow(/noSuchOption/);
    for (const name of Object.keys(make().options)) expect(() => make({ [name]: Number.NaN })).toThrow(name);
  });

  test("bad input is refused and changes nothing", () => {
    const model = trained(subject);
    const attempts = driver.refusals(model);
    expect(attempts.length).toBeGreaterThan(0);
    for (const attempt of attempts) expectRefused(model, attempt);
  });

  test("predicting changes nothing, and is finite", () => {
    const model = trained(subject);
    const before = model.save();
    const first = driver.probe(model);
    expectFinite(first);
    expect(driver.probe(model)).toEqual(first);
    expectSameBytes(model.save(), before);
  });

  test("inputs are not modified", () => {
    const examples = driver.examples(300, 1);
    driver.feed(make(), examples);
    expect(examples).toEqual(driver.examples(300, 1));
  });

  test("saving, loading or cloning and then continuing equals never stopping", () => {
    const model = trained(subject, 157);
    const twins = [freshet.load(model.save()), model.clone()];
    for (const each of [model, ...twins]) driver.feed(each, driver.examples(143, 2));
    for (const twin of twins) {
      expectSameBytes(twin.save(), model.save());
      expect(driver.probe(twin)).toEqual(driver.probe(model));
    }
    expectSameBytes(freshet.load(make().save()).save(), make().save());
  });

  test("restore needs only the classes that the user named", () => {
    const named = [subject.name, ...(JSON.stringify(subject.options ?? {}).match(/(?<="name":")\w+/g) ?? [])];
    const bytes = trained(subject).save();
    expectSameBytes(
      freshet
        .restore(
          bytes,
          named.map((name) => freshet[name]),
        )
        .save(),
      bytes,
    );
  });

  test("results survive, and do not depend on, memory being moved and grown", () => {
    const calm = trained(subject, 120);
    const kept = driver.probe(calm);
    const copy = structuredClone(kept);
    stressMemory(true);
    try {
      const moved = trained(subject, 120);
      expectSameBytes(moved.save(), calm.save());
      expect(driver.probe(moved)).toEqual(kept);
    } finally {
      stressMemory(false);
    }
    expect(structuredClone(kept)).toEqual(copy);
  });

  test("a damaged or truncated file is refused with its cause, and allocates nothing large", () => {
    const bytes = trained(subject).save();
    const memory = freshet.memoryBytes();
    for (let step = 0; step < 40; step++) {
      const at = step < 20 ? step : Math.floor(((step - 19) * (bytes.length - 1)) / 20);
      expect(() => freshet.load(bytes.subarray(0, at))).toThrow(/truncated/);
      expect(() => freshet.load(bytes.with(at, bytes[at] ^ 0x40))).toThrow(
        /magic number|version|truncated|header|checksum/,
      );
    }
    expect(freshet.memoryBytes() - memory).toBeLessThanOrEqual(memory / 8 + 262144);
  });
});
