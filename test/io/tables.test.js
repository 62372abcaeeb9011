import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csvLine, openExamples, openTable, recordReader } from "../../src/io/index.js";
import { range, read } from "./support.js";

const HEADER = ["day", "city", "amount", "share", "member", "sold"];
const CELLS = [
  ["2024-01-31", "Zürich", "1234.5", "0.125", "true", "yes"],
  ["2024-02-01", "Œuvre", "-20.25", "0.5", "false", "no"],
  ["2024-12-25", "Zürich", "", "0.07", "true", "no"],
];
const EXPECTED = CELLS.map(([day, city, amount, share, member, sold]) => [
  { day: new Date(day), city, amount: amount ? Number(amount) : null, share: Number(share), member: member === "true" },
  sold,
]);
const table = (rows = CELLS, delimiter = ",") => [HEADER, ...rows].map((row) => `${row.join(delimiter)}\n`).join("");
const CLEAN = table();
const withColumn = (index, cells) => CELLS.map((row, i) => row.with(index, cells[i]));
const utf16 = (text) => Buffer.from(text, "utf16le");
const lines = CLEAN.trim().split("\n");

test.each(
  Object.entries({
    clean: CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": utf16(`\ufeff${CLEAN}`),
    "big-endian UTF-16 with no mark": utf16(CLEAN).swap16(),
    "Windows-1252": Buffer.from(CLEAN.replace("Œ", "\x8c"), "latin1"),
    "decomposed accents": CLEAN.normalize("NFD"),
    gzip: gzipSync(CLEAN),
    "two gzip members": Buffer.concat([gzipSync(CLEAN.slice(0, 50)), gzipSync(CLEAN.slice(50))]),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    "no last line end": CLEAN.trim(),
    tabs: table(CELLS, "\t"),
    bars: table(CELLS, "|"),
    spaces: table(withColumn(2, ["1234.5", "-20.25", "?"]), "   "),
    "semicolons and decimal commas": table(CELLS, ";").replaceAll(".", ","),
    "a sep= line": `sep=;\n${table(CELLS, ";")}`,
    padding: table(CELLS, " , "),
    "every cell quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
    "currency and thousands": table(withColumn(2, ['"$1,234.50"', "($20.25)", "NULL"])),
    "European currency": table(withColumn(2, ["1\u00a0234.50 €", "−20.25 €", "NA"]), ";").replaceAll(".", ","),
    "percent signs": table(withColumn(3, ["12.5%", "50 %", "7%"])),
    "letter case": table(withColumn(4, ["TRUE", "False", "tRue"])).replace(",no", ",NO"),
    "day first": table(withColumn(0, ["31/01/2024", "1/2/2024", "25/12/2024"])),
    "month first": table(withColumn(0, ["1/31/24", "2/1/24", "12/25/24"])),
    "dates with points": table(withColumn(0, ["31.01.2024", "01.02.2024", "25.12.2024"])),
    "month names": table(withColumn(0, ["31-Jan-24", '"Thursday, February 1st, 2024"', "25 December 2024"])),
    "times and zones": table(
      withColumn(0, ["2024-01-31 12:00 AM", "2024-02-01T01:30:00+01:30", "2024/12/25 00:00:00.000Z"]),
    ),
    "a spreadsheet's serial dates": table(withColumn(0, ["45322", "45323", "45651"])),
    "empty rows and columns": `\n${CLEAN.replaceAll("\n", ",,\n,,,,,,,\n\n")}`,
    "titles above the header": `Sales, 2024\nExported today,,,,,\n\n${CLEAN}`,
    "a title and the header again": lines.toSpliced(2, 0, "South,,,,,", `\ufeff${lines[0]}`).join("\n"),
    comments: `# made by hand\n${lines.toSpliced(2, 0, "# a pause").join("\n")}`,
    "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  }),
)("%s gives the rows of the clean file", async (_, source) => {
  expect(await read(source, { target: "SOLD", strict: true })).toMatchObject({ rows: EXPECTED, skipped: 0 });
});

test("any source will do", async () => {
  for (const source of [
    new Blob([CLEAN]),
    new Response(CLEAN),
    new Blob([CLEAN]).stream(),
    await new Blob([CLEAN]).arrayBuffer(),
  ]) {
    expect((await read(source)).rows).toEqual(EXPECTED);
  }
  await expect(read("sales.csv")).rejects.toThrow(/createReadStream/);
  await expect(read(new Response("gone", { status: 404 }))).rejects.toThrow(/404/);
  await expect(read(CLEAN, { taget: "sold" })).rejects.toThrow(/"taget" is unknown/);
});

test("a plain table gives each row's line, across quoted line breaks", async () => {
  const file = await openTable('name,n\r\n"a, ""b""\r\n\r\nc",1\r\n\r\n"d" e,2\n5" nail,3');
  const rows = [];
  for await (const row of file) rows.push(row);
  expect(rows).toEqual([
    { cells: ['a, "b"\n\nc', 1], line: 2 },
    { cells: ['"d" e', 2], line: 6 },
    { cells: ['5" nail', 3], line: 7 },
  ]);
});

test.each([
  ["1,2,a\n3,4,b\n", ["column1", "column2", "column3"], 2],
  ["red,big,a\nred,small,b\nblue,big,a\n", ["column1", "column2", "column3"], 3],
  ["shade,size,kind\nred,small,b\nblue,big,a\n", ["shade", "size", "kind"], 2],
  ["text,spam\nhello,ham\nprize,spam\n", ["text", "spam"], 2],
  ["land,2019,2020,2021\nPeru,5,1,7\nChad,2,8,1\n", ["land", "2019", "2020", "2021"], 2],
  ['"x" "y"\n"1" 0.5 3\n"2" 0.7 4\n', ["column1", "x", "y"], 2],
  ["# a y\n1.0 2.0\n2.0 3.0\n", ["a", "y"], 2],
  ["2024,,\na,b,y\n1,2,x\n3,4,z\n", ["a", "b", "y"], 2],
  ["a,a,,b\n1,2,3,4\n", ["a", "a_2", "column3", "b"], 1],
  ['18.0   8  3504.\t"ford torino"\n15.0   6  ?\t"amc rebel"\n', ["column1", "column2", "column3", "column4"], 2],
])("the header of %j", async (text, names, rows) => {
  const found = await read(text);
  expect([found.schema.columns.map(({ name }) => name), found.rows.length]).toEqual([names, rows]);
});

describe("faults", () => {
  const good = range(30, (i) => `${i},${i / 4},${i % 2}`);
  const dirty = ["x,y,z", ...good, "7,14.6 9,1", "7,1,", "7,1", '7,"1,0', "8,2,0", "7,1,one", "Total,5,1"].join("\n");

  test("are counted, and named by line and column", async () => {
    const { rows, skipped, said } = await read(dirty);
    expect(rows.slice(30)).toEqual([
      [{ x: 7, y: null }, 1],
      [{ x: 8, y: 2 }, 0],
    ]);
    expect(skipped).toBe(5);
    expect(said).toMatch(/Line 32: "14.6 9" in column "y" is not a number/);
    expect(said).toMatch(/Line 35: a quote is never closed/);
    expect(said).toMatch(
      /1 with no target, 1 with too many or too few cells, 1 with an unclosed quote, 1 with a bad target, 1 with totals/,
    );
  });

  test("stop a strict reading", () => expect(read(dirty, { strict: true })).rejects.toThrow(/^Line 32: .*column "y"/));

  test("an ambiguous date or number is said to be so, until an option settles it", async () => {
    const text = "when;n;y\n01/02/2024;1,234;a\n02/02/2024;2,500;b\n";
    expect((await read(text)).said).toMatch(/ambiguous.*--date-order[\s\S]*ambiguous.*--decimal/);
    const settled = await read(text, { dateOrder: "mdy", decimal: "." });
    expect(settled.rows[0][0]).toEqual({ when: new Date("2024-01-02"), n: 1234 });
    expect(settled.said).not.toMatch(/ambiguous/);
    expect((await read("when,y\n01/01/2024 10:00,a\n01/01/2024 11:00,b\n")).said).toMatch(/ambiguous/);
  });

  test("one stray byte does not spoil the UTF-8 around it", async () => {
    const { rows, said } = await read(
      Buffer.concat([Buffer.from("a,y\nZürich"), Buffer.of(0x92), Buffer.from(",1\n")]),
      { header: true },
    );
    expect(rows).toEqual([[{ a: "Zürich’" }, 1]]);
    expect(said).toMatch(/Windows-1252.*--encoding/);
  });
});

describe("columns", () => {
  const wide = `,uuid,user_id,doors,note,zip,w,y\n${range(40, (i) => `${i},k${i * 7919},${i % 3},${["2", "4", "5more"][i % 3]},a note on row ${i},${1000 + (i % 4)},${i % 5},${i * 1.5}\n`).join("")}`;

  test("get their types, and identifiers are left out with a notice", async () => {
    const { types, rows, said, schema } = await read(wide);
    expect(types).toEqual({
      column1: "identifier",
      uuid: "identifier",
      user_id: "category",
      doors: "category",
      note: "text",
      zip: "number",
      w: "number",
      y: "number",
    });
    expect(Object.keys(rows[0][0])).toEqual(["user_id", "doors", "note", "zip", "w"]);
    expect([said, schema.task]).toEqual([expect.stringMatching(/identifiers: "column1", "uuid"/), "regress"]);
  });

  test("can be overridden", async () => {
    const { rows } = await read(wide, {
      ignore: ["note,DOORS"],
      categorical: ["zip", "2"],
      numeric: ["user_id"],
      weight: "w",
    });
    expect(rows[2]).toEqual([{ uuid: "k15838", user_id: 2, zip: "1002" }, 3, 2]);
    await expect(read(wide, { ignore: ["nope"] })).rejects.toThrow(/no column "nope"/);
  });

  test("a file is sorted only if its classes come in blocks", async () => {
    const sorted = async (label) => (await read(`x,y\n${range(300, (i) => `${i / 7},${label(i)}\n`).join("")}`)).sorted;
    expect(await sorted((i) => Math.floor(i / 100))).toBe(true);
    expect(await sorted((i) => i % 3)).toBe(false);
    expect(await sorted((i) => Number(i % 100 === 50))).toBe(false);
  });
});

describe("a saved schema", async () => {
  const first = await read("day;code;n;y\n25/12/2024;A1;1,5;a\n26/12/2024;B2;2,5;b\n");
  const options = { schema: JSON.parse(JSON.stringify(first.schema)), unlabelled: true };
  const x = { day: new Date("2024-02-01"), code: "7", n: 1.234 };

  test.each([
    [
      "in another order and case, with a column more and no target",
      "N;extra;Code;day\n1,234;z;7;01/02/2024\n",
      undefined,
    ],
    ["as a piece with no header", "01/02/2024;7;1,234;b\n", "b"],
    ["saved in another locale", "day,code,n\n2024-02-01,7,1.234\n", undefined],
    ["as JSON Lines", '{"n":1.234,"code":7,"day":"01/02/2024"}\n', undefined],
  ])("reads a second file %s", async (_, text, y) => expect((await read(text, options)).rows).toEqual([[x, y]]));

  test("names the columns that are missing", async () => {
    expect((await read("day;n\n01/02/2024;1\n", options)).said).toMatch(/lacks "code"/);
    await expect(read("p,q\n1,2\n", options)).rejects.toThrow(/none of the model's columns/);
    await expect(read("1 1:2\n", options)).rejects.toThrow(/LIBSVM/);
  });

  test("reads one record", () => {
    expect(recordReader(options.schema)({ Day: "01/02/2024", code: 7, n: "1,234", y: "a" })).toEqual(x);
    expect(() => recordReader(options.schema)({ n: "many" })).toThrow(/"many" in column "n"/);
  });
});

test("types come from a bounded look-ahead, and the source is let go", async () => {
  let sent = 0;
  let closed = false;
  async function* endless() {
    try {
      for (; ; sent++) yield new TextEncoder().encode("1.5,2.5,a\n".repeat(1000));
    } finally {
      closed = true;
    }
  }
  for await (const _ of await openExamples(endless())) break;
  expect(sent).toBeLessThan(40);
  await expect.poll(() => closed).toBe(true);
});

test("text that we write is no formula", () => {
  expect(csvLine(["=1+1", "+a", "-2+3", "@x", " =y", "\tz", "-1", -2.5, "-", 'a,"b"', null])).toBe(
    `'=1+1,'+a,'-2+3,'@x,' =y,"'\tz",-1,-2.5,-,"a,""b""",\n`,
  );
});
