// Turns the doc comments and the catalogue into docs/reference.md.

/** The base classes whose members are listed once, at the top. */
const BASES = ["Model", "RowModel", "Learner", "Classifier", "Regressor", "BayesianRegressor", "Transformer"];
const SHARED_OPTIONS = ["positive", "classes", "inputWidth", "guard"];

const cell = (text) => text.replaceAll("\n", " ").replaceAll("|", "\\|");
const table = (header, rows) =>
  rows.length === 0
    ? []
    : [[header, header.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n")];

function optionTable(options) {
  const shown = (value) =>
    value === undefined ? "" : `\`${typeof value === "number" ? value : JSON.stringify(value)}\``;
  return table(
    ["Option", "Default", "Accepts", "Meaning"],
    options.map(([name, option]) => [`\`${name}\``, shown(option.default), option.expected, option.description]),
  );
}

const memberTable = (members) =>
  table(
    ["Member", "Meaning"],
    members.filter(({ doc }) => doc).map(({ signature, doc }) => [`\`${signature}\``, doc.split("\n\n")[0]]),
  );

function section({ name, entry, doc, members, catalogued }) {
  const options = Object.entries(catalogued?.options ?? {}).filter(([key]) => !SHARED_OPTIONS.includes(key));
  const facts = [entry !== "freshet-ml" && `From \`${entry}\`.`, catalogued && `Task: ${catalogued.task}.`]
    .filter(Boolean)
    .join(" ");
  return [
    `### ${name}`,
    facts,
    doc.replace(/\n*@example\n/g, "\n\n"),
    ...optionTable(options),
    ...memberTable(members.filter(({ owner }) => !BASES.includes(owner))),
  ];
}

export function referenceText(exports, commands) {
  const inherited = new Map(
    exports.flatMap(({ members }) => members).map((member) => [`${member.owner}.${member.name}`, member]),
  );
  const shared = Object.entries(exports.find(({ name }) => name === "LogisticRegression").catalogued.options).filter(
    ([key]) => SHARED_OPTIONS.includes(key),
  );
  const folderOf = ({ folder }) => (folder.endsWith(".ts") ? "core" : folder);
  const folders = [...new Set(["core", "auto", ...exports.map(folderOf).sort()])];
  const blocks = [
    "# Reference",
    "`npm run record` writes this page from the doc comments. The type declarations in the package have the full signatures.",
    "## What models share",
    "Every model of rows takes `inputWidth` and `guard`, and every classifier `positive` and `classes`.",
    ...optionTable(shared),
    ...BASES.flatMap((base) => {
      const rows = memberTable([...inherited.values()].filter(({ owner }) => owner === base));
      return rows.length > 0 ? [`### ${base}`, ...rows] : [];
    }),
    ...folders.flatMap((folder) => [
      `## ${folder}`,
      ...exports.filter((item) => folderOf(item) === folder).flatMap(section),
    ]),
    "## The command",
    ...Object.entries(commands).flatMap(([name, text]) => [
      `### freshet ${name}`,
      `\`\`\`text\n${text.trim()}\n\`\`\``,
    ]),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
