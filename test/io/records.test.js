import { expect, test } from "vitest";
import { evaluate, LogisticRegression, pipeline, RecordEncoder, StandardScaler, TextHasher } from "../../src/index.js";
import { openExamples } from "../../src/io/index.js";
import { range } from "./support.js";

/** A record's entries by name, from an encoder that has learnt it. */
function encode(record, options) {
  const encoder = new RecordEncoder(options);
  encoder.learn(record);
  const names = encoder.featureNames();
  const { indices, values } = encoder.transform(record);
  return Object.fromEntries([...indices].map((index, i) => [names[index] ?? index, values[i]]));
}

test("nested values, tags and bigints are flattened", () => {
  const record = {
    user: { age: 30n, home: { city: "Lyon" } },
    scores: new Float32Array([4, 5]),
    tags: ["new"],
    none: [],
  };
  expect(encode(record)).toEqual({
    "user.age": 30,
    "scores.0": 4,
    "scores.1": 5,
    "tags.new=true": 1,
    "user.home.city=Lyon": 1,
  });
  record.user.self = record;
  expect(() => encode(record)).toThrow(/nests more than 64/);
  expect(() => encode({ a: new Map() })).toThrow(/Column "a"/);
});

test.each(["2024-03-09T18:30:00Z", "1931-11-02T05:01:02.500+02:00", "2000-01-01"])(
  "%s lies on three circles",
  (text) => {
    const found = encode({ at: new Date(text) });
    for (const [name, days] of Object.entries({ day: 1, week: 7, year: 365.2425 })) {
      const angle = (2 * Math.PI * Date.parse(text)) / (days * 86_400_000);
      expect(found[`at.${name}.sin`]).toBeCloseTo(Math.sin(angle), 9);
      expect(found[`at.${name}.cos`]).toBeCloseTo(Math.cos(angle), 9);
    }
    expect(encode({ at: text })).toEqual(found);
  },
);

test("TextHasher has one entry for each distinct n-gram, in a row of length 1", () => {
  const text = "The cat,  THE cat; naïve\ncats";
  const words = text.toLowerCase().match(/\p{L}+/gu);
  const padded = ` ${text.toLowerCase().replace(/\s+/g, " ")} `;
  const grams = (items, n) => range(items.length - n + 1, (i) => JSON.stringify(items.slice(i, i + n)));
  const distinct = new Set([...grams(words, 1), ...grams(words, 2), ...grams(padded, 3), ...grams(padded, 4)]).size;
  const { indices, values } = new TextHasher({ components: 1 << 24 }).transform(text);
  expect([indices.length, new Set(indices).size]).toEqual([distinct, distinct]);
  expect(Math.hypot(...values)).toBeCloseTo(1, 12);
});

test("RecordEncoder hashes prose as TextHasher does, unless told that it is a category", () => {
  const record = { note: "arrived two days late" };
  const { indices, values } = new TextHasher({ components: 1 << 16 }).transform(record);
  expect(encode(record)).toEqual(Object.fromEntries([...indices].map((index, i) => [16384 + index, values[i]])));
  expect(encode({ ...record, zip: 75 }, { categorical: ["note", "zip"] })).toEqual({
    "note=arrived two days late": 1,
    "zip=75": 1,
  });
  expect(Object.keys(encode({ note: "late" }, { text: ["note"] }))).toHaveLength(8);
});

test("text leaves nothing behind in the encoder", () => {
  const encoder = new RecordEncoder();
  const sizeAfter = (from) => {
    for (let i = from; i < from + 400; i++) encoder.learn({ note: i % 2 ? `w${i}` : `message number ${i}` });
    return encoder.save().length;
  };
  expect(sizeAfter(0)).toBe(sizeAfter(400));
});

test("the staged rows of forEach train the same bits as plain records", async () => {
  const text = `b,a,c,y\n${range(300, (i) => `${Math.sin(i)},${i % 11 ? i % 5 : ""},${i % 13 ? i / 8 : "NA"},${Math.sin(i) > 0}\n`).join("")}`;
  const [fast, slow] = range(2, () => pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression()));
  await (await openExamples(text)).forEach((x, y) => {
    fast.learn(x, y);
  });
  await evaluate(slow, await openExamples(text));
  expect(fast.rows).toBe(300);
  expect(fast.save()).toEqual(slow.save());
});
