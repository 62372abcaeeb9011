// Compiles each file of assembly/modules/ into dist/kernels/, with its types and one loader for each kind of runtime.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const output = join(root, "dist/kernels");
const cache = join(root, "node_modules/.cache/freshet-kernels");

// All modules share one memory, so each gets its own slot for constant tables, below ARENA_START of src/wasm/memory.ts.
const SLOT_BYTES = 16384;
const SLOTS = 31;

// A decorator on a function is not TypeScript, and the linter could not parse it, so sources write it as a comment.
const readSource = (path) => readFileSync(path, "utf8").replace(/^\/\/ @inline$/gm, "@inline");

function sourcesOf(path, found = new Map()) {
  if (found.has(path)) return found;
  const text = readSource(path);
  found.set(path, text);
  for (const [, target] of text.matchAll(/from "(\.[^"]+)"/g)) sourcesOf(join(dirname(path), `${target}.ts`), found);
  return found;
}

async function compile(name, memoryBase) {
  const { default: asc } = await import("assemblyscript/asc");
  // The standard exp, log and pow come in two forms, chosen by the shrink level. The one with tables would add 6 to 10 kB
  // that do not compress to every module, so the other is chosen here, without the slower code that shrinking brings.
  asc.libraryFiles.math = asc.libraryFiles.math.replaceAll("ASC_SHRINK_LEVEL < 1", "false");
  const files = {};
  const flags = ["--outFile", "out.wasm", "--textFile", "out.wat", "--memoryBase", `${memoryBase}`];
  const { error, stderr } = await asc.main([`assembly/modules/${name}.ts`, "--baseDir", root, ...flags], {
    readFile: (file, base) => (existsSync(join(base, file)) ? readSource(join(base, file)) : null),
    writeFile: (file, contents) => {
      files[file] = contents;
    },
  });
  if (error) throw new Error(`assembly/modules/${name}.ts does not compile:\n${stderr}`);
  if (/memory\.grow/.test(files["out.wat"])) throw new Error(`${name} allocates; kernels work on the caller's memory`);
  for (const [, start, text] of files["out.wat"].matchAll(/\(data \S+ \(i32\.const (\d+)\) "(.*)"\)/g)) {
    const end = Number(start) + text.replace(/\\(?:[0-9a-f]{2}|.)/g, ".").length;
    if (end > memoryBase + SLOT_BYTES) throw new Error(`The constant tables of ${name} exceed ${SLOT_BYTES} bytes`);
  }
  const signatures = [...files["out.d.ts"].matchAll(/export function (.*;)/g)].map((match) => `  ${match[1]}\n`);
  return { hex: Buffer.from(files["out.wasm"]).toString("hex"), signatures: signatures.join("") };
}

async function compileCached(name, memoryBase) {
  const inputs = [
    fileURLToPath(import.meta.url),
    join(root, "asconfig.json"),
    join(root, "node_modules/assemblyscript/package.json"),
  ];
  const sources = [...inputs.map(readSource), ...sourcesOf(join(root, `assembly/modules/${name}.ts`)).values()];
  const path = join(
    cache,
    createHash("sha256")
      .update(`${memoryBase}${sources.join("\0")}`)
      .digest("hex"),
  );
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const built = await compile(name, memoryBase);
  writeFileSync(path, JSON.stringify(built));
  return built;
}

mkdirSync(output, { recursive: true });
mkdirSync(cache, { recursive: true });
const { modules } = JSON.parse(readFileSync(join(root, "assembly/modules/slots.json"), "utf8"));
for (const file of readdirSync(join(root, "assembly/modules")).filter((file) => file.endsWith(".ts"))) {
  const name = file.slice(0, -3);
  const slot = modules.indexOf(name);
  if (slot < 0 || slot >= SLOTS)
    throw new Error(`List ${name} among the first ${SLOTS} of assembly/modules/slots.json`);
  const { hex, signatures } = await compileCached(name, (slot + 1) * SLOT_BYTES);
  const write = (suffix, contents) => writeFileSync(join(output, name + suffix), contents);
  write(".wasm", Buffer.from(hex, "hex"));
  write(".js", `export default "${hex}";\n`);
  write(".workerd.js", `export { default } from "./${name}.wasm";\n`);
  write(".edge.js", `export { default } from "./${name}.wasm?module";\n`);
  write(
    ".d.ts",
    `export interface Exports {\n${signatures}}\ndeclare const source: string | object;\nexport default source;\n`,
  );
}
