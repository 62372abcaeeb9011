// Reads the public API, with its doc comments, from the built type declarations and the built package.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const lib = new URL("dist/lib/", root);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

const COMMENT = String.raw`(?:/\*\*((?:(?!\*/)[\s\S])*)\*/\s*)?`;
const prose = (comment = "") => comment.replace(/^ *\* ?/gm, "").trim();

/** The public members that a class body declares. */
function membersOf(body) {
  const pattern = new RegExp(
    String.raw`^    ${COMMENT}((?:(?:private|protected|static|abstract|readonly|get|set) )*)(\w+)(.*)`,
    "gm",
  );
  return [...body.matchAll(pattern)]
    .filter(
      ([, comment = "", modifiers, name]) =>
        !/private|protected|static/.test(modifiers) && !comment.includes("@hidden") && name !== "constructor",
    )
    .map(([, comment, modifiers, name, rest]) => {
      const isMethod = !modifiers.includes("get") && /^\??(<.*?>)?\(/.test(rest);
      const parameters = [...rest.split("): ")[0].matchAll(/(?:\(|, )_?([\w.]+\??):/g)].map((match) => match[1]);
      return { name, doc: prose(comment), signature: isMethod ? `${name}(${parameters.join(", ")})` : name };
    });
}

/** Every exported class, function and constant of the source, by name. */
function declarations() {
  const found = new Map();
  for (const file of readdirSync(lib, { recursive: true })
    .filter((name) => name.endsWith(".d.ts"))
    .sort()) {
    const text = readFileSync(new URL(file, lib), "utf8").replace(
      /^( {4}\/\*\*(?:(?!\*\/)[\s\S])*\*\/)\n {4}/gm,
      "$1 ",
    );
    const pattern = new RegExp(
      String.raw`${COMMENT}^export declare (?:abstract )?(class|function|const) (\w+)(.*)`,
      "gm",
    );
    for (const match of text.matchAll(pattern)) {
      const [whole, comment, kind, name] = match;
      const start = match.index + whole.length;
      const members = kind === "class" ? membersOf(text.slice(start, text.indexOf("\n}", start))) : [];
      const hidden =
        kind === "class"
          ? [
              ...text
                .slice(start, text.indexOf("\n}", start))
                .matchAll(/@hidden[\s\S]*?\*\/ (?:(?:abstract|readonly|get) )*(\w+)/g),
            ].map((m) => m[1])
          : [];
      if (!found.get(name)?.doc)
        found.set(name, { name, kind, doc: prose(comment), folder: file.split(/[\\/]/)[0], members, hidden });
    }
  }
  return found;
}

/** A class's members with those that it inherits, each with the class that first declares it. */
function allMembers(type, declared) {
  const chain = [];
  for (let link = type; link.name; link = Object.getPrototypeOf(link))
    chain.unshift(declared.get(link.name.replace(/^_|\d+$/g, "")));
  const hidden = new Set(["state", "restored", ...chain.flatMap((link) => link?.hidden ?? [])]);
  const members = new Map();
  for (const link of chain.filter(Boolean)) {
    for (const member of link.members)
      if (!hidden.has(member.name) && !members.has(member.name))
        members.set(member.name, { ...member, owner: link.name });
  }
  return [...members.values()];
}

/** Each export of each entry point, as `{ entry, name, kind, doc, folder, members, catalogued }`. */
export async function publicExports() {
  const declared = declarations();
  const { catalog } = await import(new URL("index.js", lib));
  const result = [];
  for (const [path, { types }] of Object.entries(manifest.exports).filter(([, target]) => target.types)) {
    // Beside its declarations lies the unbundled entry, whose classes keep their names.
    const module = await import(new URL(types.replace(/\.d\.ts$/, ".js"), root));
    for (const name of Object.keys(module).sort()) {
      const declaration = declared.get(name);
      const members = declaration.kind === "class" ? allMembers(module[name], declared) : [];
      result.push({
        ...declaration,
        entry: manifest.name + path.slice(1),
        members,
        catalogued: catalog.find((entry) => entry.name === name),
      });
    }
  }
  return result;
}

/** The help text of each command, by name. */
export function commandHelp() {
  const help = (...args) =>
    execFileSync(process.execPath, [fileURLToPath(new URL(manifest.bin.freshet, root)), ...args, "--help"], {
      encoding: "utf8",
    });
  return Object.fromEntries([...help().matchAll(/^ {2}freshet (\w+)/gm)].map(([, name]) => [name, help(name)]));
}

/** The words that each option of a catalogue entry accepts, if it accepts words. */
function choiceLines({ name, options }) {
  return Object.entries(options).flatMap(([key, { expected }]) => {
    const words = [...expected.matchAll(/"([\w-]+)"/g)].map((match) => match[1]);
    return words.length > 0 ? [`${name} option ${key}: ${words.sort().join(" ")}`] : [];
  });
}

/** One line for each name that a program may depend on. */
export function apiLines(exports, commands) {
  const ofExport = ({ entry, name, members, catalogued }) => [
    `${entry} ${name}`,
    ...(members.length > 0
      ? [
          `${name} members: ${members
            .map((member) => member.name)
            .sort()
            .join(" ")}`,
        ]
      : []),
    ...(catalogued
      ? [
          `${name} task: ${catalogued.task}`,
          `${name} options: ${Object.keys(catalogued.options).sort().join(" ")}`.trim(),
          ...choiceLines(catalogued),
        ]
      : []),
  ];
  const ofCommand = ([name, text]) =>
    `freshet ${name} flags: ${[...text.matchAll(/^ {2}(--?[\w-]+)/gm)]
      .map((match) => match[1])
      .sort()
      .join(" ")}`.trim();
  return [...exports.flatMap(ofExport), ...Object.entries(commands).map(ofCommand)];
}

/** The names in `lines` that `others` lacks. */
export function missingFrom(others, lines) {
  const atoms = (list) =>
    list.flatMap((line) => {
      const [head, names] = line.split(/: ?/);
      return [head, ...(names ? names.split(" ").map((name) => `${head}: ${name}`) : [])];
    });
  const known = new Set(atoms(others));
  return atoms(lines).filter((atom) => !known.has(atom));
}
