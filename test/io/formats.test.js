import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { keep, limits, openExamples, Shuffler } from "../../src/io/index.js";
import { range, read } from "./support.js";

test("LIBSVM: zero-based, comments, qid, rows out of order or empty", async () => {
  const { rows, said } = await read(
    "# head\n+1 qid:3 0:2 7:1e-3 # tail\r\n-1\t5:.5  2:-4.\n-1\n1 3:x\n1 2:1 2:2\n-1 1:1\n",
  );
  expect(rows).toEqual([
    [{ 0: 2, 7: 0.001 }, 1],
    [{ 2: -4, 5: 0.5 }, -1],
    [{}, -1],
    [{ 1: 1 }, -1],
  ]);
  expect(said).toMatch(/Line 5: entry 1, "3:x"[\s\S]*Line 6: an index appears twice/);
});

test("ARFF: dense and sparse, quoted, weighted", async () => {
  const { rows, skipped } = await read(`% a comment
@RELATION 'a b'
@attribute 'the size' REAL % inches
@attribute code {1, 2}
@attribute seen date "yyyy-MM-dd"
@attribute kind {'x, y',z}
@data
1.5, 2, "2024-03-01", 'x, y'
?,1,?,z, {2}
{0 3, 3 z}
{}
{9 1}
1,2
`);
  expect(rows).toEqual([
    [{ "the size": 1.5, code: "2", seen: new Date("2024-03-01") }, "x, y"],
    [{ "the size": null, code: "1", seen: null }, "z", 2],
    [{ "the size": 3, code: "1", seen: null }, "z"],
    [{ "the size": 0, code: "1", seen: null }, "x, y"],
  ]);
  expect(skipped).toBe(2);
});

test("Vowpal Wabbit: namespaces, scales, weights and tags", async () => {
  const { rows, skipped } = await read(
    "0 | price:.25 old\n1 2 'second | price:.5\n0 1 0.5 third|a:2 x:3 x:1 |b red\n|a x:1\n1 | x:y\n",
  );
  expect(rows).toEqual([
    [{ price: 0.25, old: true }, 0],
    [{ price: 0.5 }, 1, 2],
    [{ "a^x": 8, "b^red": true }, 0],
  ]);
  expect(skipped).toBe(2);
});

const OBJECTS = [
  { a: { b: 1, c: [2, 3] }, s: '}"\\', y: "u" },
  { s: "t", a: { b: null, c: [4, 5] }, y: "v" },
];
const compact = OBJECTS.map((row) => JSON.stringify(row));

test.each([
  compact.join("\n"),
  `// rows\n${compact.join("\r\n").replace("null", "NaN")}\n\n`,
  JSON.stringify(OBJECTS),
  JSON.stringify(OBJECTS, null, 2),
  `[\n${compact.join(",\n")}\n]`,
  OBJECTS.map((row) => JSON.stringify(row, null, 2)).join("\n"),
  JSON.stringify({ count: 2, data: OBJECTS }),
])("JSON %#", async (text) => {
  expect((await read(text, { strict: true })).rows).toEqual([
    [{ "a.b": 1, "a.c.0": 2, "a.c.1": 3, s: '}"\\' }, "u"],
    [{ "a.b": null, "a.c.0": 4, "a.c.1": 5, s: "t" }, "v"],
  ]);
});

test.each([
  '{"a":[1,2],"y":["u","v"]}',
  '{"a":{"0":1,"1":2},"y":{"0":"u","1":"v"}}',
  '{"columns":["a","y"],"index":[0,1],"data":[[1,"u"],[2,"v"]]}',
])("a table in one JSON object: %s", async (text) => {
  expect((await read(text)).rows).toEqual([
    [{ a: 1 }, "u"],
    [{ a: 2 }, "v"],
  ]);
});

test.each(["t y\n10:30 1\n11:30 0\n", "1|red car|2\n3|blue van|4\n", "[a],[b]\n1,2\n"])(
  "%j is a table",
  async (text) => {
    expect((await read(text)).schema.format).toBe("csv");
  },
);

test("JSON Lines: a bad line is skipped, and a key may come after the look-ahead", async () => {
  const { rows, said } = await read(`${'{"a":1,"y":0}\n'.repeat(6000)}{"a":\n{"a":2,"late":"x","y":1}\n`);
  expect(rows.at(-1)).toEqual([{ a: 2, late: "x" }, 1]);
  expect(said).toMatch(/Line 6001: the row is not valid JSON/);
});

const parquet = (codec) => readFileSync(new URL(`../fixtures/files/orders.${codec}.parquet`, import.meta.url));

test("Parquet, as bytes, as a Blob and gzipped", async () => {
  const expected = range(12, (i) => [
    {
      size: i === 4 ? null : 1.5 * i,
      visits: i % 5,
      seen: new Date(Date.UTC(2024, 2, 1 + i, 12)),
      "user.city": ["Lyon", "Zürich"][i % 2],
    },
    i % 3 === 0,
  ]);
  const bytes = parquet("snappy");
  for (const source of [bytes, new Blob([bytes]), gzipSync(bytes)]) expect((await read(source)).rows).toEqual(expected);
});

test.each([
  ["a workbook", Buffer.from("PK\x03\x04....[Content_Types].xml"), /workbook.*CSV/],
  ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /workbook.*CSV/],
  ["a web page", "<!DOCTYPE html>\n<html>", /HTML/],
  ["binary", Uint8Array.from({ length: 999 }, (_, i) => i * 37), /not a text file/],
  ["LIBSVM with several labels", "1 1:1\n1,4 2:1\n", /Line 2 has several labels/],
  ["nothing", "", /empty/],
  ["a header alone in one column", "a\n", /no column to learn from/],
  ["half a gzip file", gzipSync("a,b\n1,2\n").subarray(0, 20), /gzip.*cut short/],
  ["half a JSON array", '[{"a":1,"y":2},\n{"a":', /Line 2.*cut short/],
  ["half a Parquet file", parquet("snappy").subarray(0, 900), /Parquet.*cut short/],
  ["Parquet in Zstandard", parquet("zstd"), /ZSTD.*Snappy/],
])("%s is refused with its cause", async (_, source, message) => {
  await expect(read(source)).rejects.toMatchObject({ code: "INVALID_FILE", message: expect.stringMatching(message) });
});

async function* endless(start, text) {
  yield new TextEncoder().encode(start);
  for (const more = new TextEncoder().encode(text.repeat(65536 / text.length)); ; ) yield more;
}

test.each([
  ["line length", () => endless("a,b\n1,", "x"), /Line 2.*16,777,216/],
  ["an open quote", () => endless('a,b\n1,2\n1,"', `${"x".repeat(255)}\n`), /Line 3.*16,777,216/],
  ["columns", () => `${"a,".repeat(limits.columns)}b\n`, /100,000/],
  ["sparse index", () => "1 1:1\n1 99999999999:1\n", /Line 2.*67,108,863/],
  ["JSON depth", () => endless("[", "["), /deep.*64/],
  ["the depth of a JSON line", () => `{"y":1}\n${'{"a":'.repeat(99)}1${"}".repeat(99)}\n`, /Line 2.*64 deep/],
  ["classes", () => `x,y\n${range(16000, (i) => `1,c${i < 5000 ? i % 2 : i}\n`).join("")}`, /classes.*10,000/],
])("the limit on %s", async (_, source, message) => {
  await expect(read(source())).rejects.toMatchObject({ code: "TOO_LARGE", message: expect.stringMatching(message) });
});

test("a Shuffler passes on each row once, and holds no more than it may", async () => {
  const text = range(500, (i) => `${i} 1:${i}\n`).join("");
  const order = async (options) => {
    const seen = [];
    const shuffler = new Shuffler((x, y) => seen.push([keep(x).values[0], y]), options);
    await (await openExamples(text)).forEach(shuffler.add);
    const held = 500 - seen.length;
    while (shuffler.release());
    expect(seen.toSorted((a, b) => a[0] - b[0])).toEqual(range(500, (i) => [i, i]));
    return { held, first: seen.slice(0, 50).map(([x]) => x) };
  };
  const whole = await order({ seed: 1 });
  expect(Math.max(...whole.first)).toBeGreaterThan(400);
  expect(await order({ seed: 1 })).toEqual(whole);
  expect(await order({ seed: 2 })).not.toEqual(whole);
  expect((await order({ bytes: 10_000 })).held).toBeLessThan(20);
});

test("a wrapper's first and last rows may share their lines with it", async () => {
  const lines = [1, 2, 3, 4, 5, 6].map((a) => JSON.stringify({ a, y: a % 2 ? "u" : "v" }));
  const { rows } = await read(`{"type":"collection","rows":[${lines.join(",\n")}]}`, { strict: true });
  expect(rows.map(([x]) => x.a)).toEqual([1, 2, 3, 4, 5, 6]);
});

test("JSON says under which key it found the rows", async () => {
  const { said } = await read(JSON.stringify({ count: 2, items: OBJECTS }));
  expect(said).toContain('JSON, with its rows under "items".');
});
