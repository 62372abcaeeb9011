// --report: one page that needs nothing else.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Page } from "../report/page.js";
import { writeAtomically } from "./model-file.js";
import { note } from "./progress.js";

export const reportFlag = {
  value: "PAGE.html",
  help: "Also write the results as one self-contained page, with charts",
} as const;

const asset = (name: string): string => readFileSync(new URL(`../report/${name}`, import.meta.url), "utf8");

/** The title of a report on a file. It leaves out the folders, since reports get passed around. */
export function titleOf(path: string): string {
  return path === "-" ? "Standard input" : basename(path);
}

export function writeReport(path: string, page: Page): void {
  const script = asset("render.js");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  // With every "<" escaped, nothing in the data can end its element.
  const data = JSON.stringify(page).replaceAll("<", "\\u003c");
  writeAtomically(
    path,
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Freshet report</title>
<style>${asset("report.css")}</style>
</head>
<body>
<noscript>This report needs JavaScript to draw its charts.</noscript>
<script type="application/json" id="page">${data}</script>
<script>${script}</script>
</body>
</html>
`,
  );
  note(`Wrote the report to ${path}.`);
}
