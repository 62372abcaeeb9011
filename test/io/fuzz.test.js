import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FreshetError } from "../../src/index.js";
import { csvLine, openTable } from "../../src/io/index.js";
import { call, heap, read as readValue, scratch, scratchBytes } from "../../src/wasm/memory.js";
import { parse } from "../../src/wasm/modules.js";
import { bytesOf, inPieces, range, read } from "./support.js";

const SEED = 20240131;
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });

const SAMPLES = {
  csv: 'Title\r\nday;city;n;y\r\n31.01.2024;"Zü;\r\nrich";1.234,5;yes\r\n01.02.2024;Lyon;?;no\r\n02.02.2024;"a""b";7 %;no\r\n',
  numbers: "a,b,c,y\n1.5,-2e3,,spam\n0.25,7,1,ham\r3,4,5,ham\n1,2,3,spam\n",
  spaces: '1.5  2\t"a b"\n2.5  3\t"c"\n3.5  4\t"c"\n',
  libsvm: "1 qid:1 1:0.5 3:-2e-3 # c\r\n-1 0:1 2:4\n1\n1 2:1.25 9:3\n",
  arff: "@relation r\n@attribute a real\n@attribute 'b c' {x,'y z'}\n@data\n1,x\n{0 2,1 'y z'},{3}\n?,x % c\n",
  vw: "1 2 'tag|a x:1 y |b:2 z:3\n0 | x:.5 é\n1 |a x:2 w\n",
  jsonl: '{"a":{"b":[1,2]},"y":"é"}\r\n{"a":{"b":[3,4]},"y":"v"}\n{"a":null,"y":"v"}\n',
  json: '[{"a":1,"s":"]\\"},","y":0},\r\n {"a":[2],"s":"é","y":1}]',
};
const BITS = [...",;\t \"'\\\r\n:|{}[]#%@-+.e019\0é", "\r\n", '""', "1e999", "99999999999", "__proto__", "qid:"].map(
  (text) => [...bytesOf(text)],
);
const edit = fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fc.constantFrom(...BITS), fc.array(fc.nat(255), { maxLength: 2 })));

/** The rows and counts, or the error, which must be one of ours and no trap. */
async function outcome(source, options) {
  try {
    const { rows, schema, skipped } = await read(source, options);
    return { rows, schema, skipped };
  } catch (error) {
    if (!(error instanceof FreshetError) || error.code === "INTERNAL") throw error;
    return error.message;
  }
}

test.each(Object.entries(SAMPLES))(
  "damaged %s gives one outcome wherever it is cut",
  async (name, sample) => {
    const format = name === "numbers" || name === "spaces" ? "csv" : name;
    const check = async (edits, pieces, forced) => {
      const bytes = [...bytesOf(sample)];
      for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
      const options = forced ? { format } : {};
      expect(await outcome(inPieces(Uint8Array.from(bytes), pieces), options)).toEqual(
        await outcome(Uint8Array.from(bytes), options),
      );
    };
    await fc.assert(fc.asyncProperty(fc.array(edit, { maxLength: 6 }), sizes, fc.boolean(), check), {
      seed: SEED,
      numRuns: Number(process.env.FUZZ_RUNS ?? 200),
    });
  },
  600_000,
);

test("gzip and UTF-16 can be cut anywhere", async () => {
  const { rows } = await read(SAMPLES.csv);
  for (const source of [gzipSync(SAMPLES.csv), Buffer.from(`\ufeff${SAMPLES.csv}`, "utf16le")]) {
    for (const size of [1, 2, 3, 7]) expect((await read(inPieces(source, [size]))).rows).toEqual(rows);
  }
});

test("what csvLine writes is read back", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\né'), maxLength: 6 }).map((text) => `x${text}x`);
  const check = async (rows, pieces) => {
    const text = [["p", "q"], ...rows].map(csvLine).join("");
    const found = [];
    const table = await openTable(inPieces(text, pieces), { delimiter: ",", header: true });
    await table.forEach((cells) => {
      found.push(cells);
    });
    expect(found).toEqual(rows);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 5 }), sizes, check), {
    seed: SEED,
    numRuns: 200,
  });
});

test("the module's path through a table of numbers gives what the slower one does", async () => {
  const cell = fc.oneof(
    fc.double({ noNaN: true, min: -1e20, max: 1e20 }).map(String),
    fc.constantFrom("", " 7 ", "?", "NA", "NAN", "?1", "x", "1.", ".5", "+3", "1e", "-", "1 2", "$4", "1..2"),
  );
  const row = fc.tuple(cell, cell, fc.constantFrom("a", " a", "b ", "", "NA", "é", "total"));
  const { schema } = await read("p,q,y\n1,2,a\n");
  const check = async (rows) => {
    const [bare, quoted] = ["", '"'].map(
      (mark) => `p,q,y\n${rows.map((cells) => `${cells.map((text) => mark + text + mark)}\n`).join("")}`,
    );
    expect(await outcome(bare, { schema, delimiter: "," })).toEqual(await outcome(quoted, { schema, delimiter: "," }));
  };
  await fc.assert(fc.asyncProperty(fc.array(row, { maxLength: 8 }), check), { seed: SEED, numRuns: 200 });
});

/** The module's reading of a number, or undefined if it leaves it to JavaScript. */
function scanned(text) {
  return call(() => {
    const [line, head, room] = [scratchBytes(text.length + 8), scratch(2), scratch(4)];
    heap.u8.set(bytesOf(`${text}\n`), line);
    return parse.scanSparseLine(line, 10, head, room, room + 16) === 0 ? undefined : readValue(head, 0);
  });
}

test("the module rounds as JavaScript does, and seldom declines", () => {
  const doubles = fc.sample(fc.tuple(fc.nat(2 ** 30), fc.nat(2 ** 30), fc.integer({ min: -60, max: 25 })), {
    seed: SEED,
    numRuns: 10_000,
  });
  const texts = doubles.flatMap(([a, b, exponent]) => {
    const value = ((a + b / 2 ** 30) / 3 ** 19) * 10 ** exponent;
    return [String(value), (-value).toExponential(18), value.toPrecision(1 + (a % 17)), `${a}.${b % 100000}`];
  });
  const results = texts.map((text) => [text, scanned(text)]).filter(([, value]) => value !== undefined);
  expect(results.filter(([text, value]) => !Object.is(value, Number(text)))).toEqual([]);
  expect(results.length).toBeGreaterThan(0.98 * texts.length);
  // Halfway between two doubles, and a last digit to either side of that.
  const ties = range(300, (i) => (2n ** 53n + BigInt(2 * i + 1)) * 1000n + BigInt((i % 3) - 1)).map((n) => `${n}e-3`);
  for (const text of [...ties, "-0", "18446744073709551617", "1e-400", "0.000000000000000000000012345"]) {
    expect(scanned(text) ?? Number(text), text).toBe(Number(text));
  }
});
