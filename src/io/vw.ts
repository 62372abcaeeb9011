// Vowpal Wabbit's text: [label [weight [initial prediction]]] [tag]|namespace[:scale] feature[:value] ... |...
import { describe } from "../errors.js";
import type { Bytes } from "./bytes.js";
import { requireColumns } from "./limits.js";
import { type Parser, type RawRow, type RawTable, readAll, readSample, type Sink } from "./lines.js";
import type { ReadLog } from "./log.js";
import { parsePlain } from "./numbers.js";

/** A name and its number, which is `undefined` if none is written and NaN if it is bad. */
function named(word: string): [name: string, value: number | undefined] {
  const colon = word.indexOf(":");
  return colon < 0 ? [word, undefined] : [word.slice(0, colon), parsePlain(word.slice(colon + 1))];
}

/** A feature is the key `namespace^name`. Without a value it is an indicator; one that recurs adds up. */
function addFeatures(features: Record<string, unknown>, section: string, line: number): string | undefined {
  const [head, ...words] = section.trimEnd().split(/\s+/);
  requireColumns(words.length, line);
  const [space, scale] = named(head);
  if (Number.isNaN(scale)) return head;
  for (const word of words) {
    const [name, value] = named(word);
    const key = space === "" ? name : `${space}^${name}`;
    const sum = Number(features[key] ?? 0) + (value ?? 1) * (scale ?? 1);
    if (!Number.isFinite(sum)) return word;
    features[key] = value === undefined && scale === undefined ? true : sum;
  }
  return undefined;
}

function vwLines(sink: Sink): Parser {
  return {
    line(text, line) {
      if (text.trim() === "" || text.startsWith("#")) return;
      const [head, ...sections] = text.split("|");
      const words = head.trim().split(/\s+/);
      // The last word is a tag if it starts with a quote or touches the bar. A lone number there is meant as the label.
      const touches = /\S$/.test(head) && (words.length > 1 || Number.isNaN(parsePlain(words[0])));
      const tag = touches || words.at(-1)?.startsWith("'") ? words.pop()?.replace(/^'/, "") : undefined;
      if (sections.length === 0 || words.length > 3) {
        sink.skip(line, "a bad entry", 'the line is not "label [weight] [tag]| features"');
        return;
      }
      const extra: Record<string, unknown> = Object.create(null);
      const bad = sections.map((section) => addFeatures(extra, section, line)).find((word) => word !== undefined);
      if (bad !== undefined) sink.skip(line, "a bad entry", `${describe(bad)} has no number after its colon`);
      else
        sink.row({ cells: [tag, words[0]], line, extra, weight: words.length > 1 ? parsePlain(words[1]) : undefined });
    },
  };
}

export async function openVw(bytes: Bytes, log: ReadLog): Promise<RawTable> {
  const sample = await readSample<RawRow>(bytes, vwLines, ({ extra = {} }) => 16 * Object.keys(extra).length);
  log.note("Vowpal Wabbit text.");
  return {
    format: "vw",
    names: ["(tag)", "(label)"],
    declared: ["ignored"],
    sample,
    read: (sink) => readAll(bytes, vwLines(sink), log),
  };
}
