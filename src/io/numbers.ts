// Numbers as people write them.
import type { Decimal } from "./schema.js";

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|BRL|kr\.?|zł|Kč|Rs\.?)`;
const DRESSED = /* @__PURE__ */ new RegExp(
  String.raw`^(\()?([-+])?\s*(?:${CURRENCY}\s*)?([-+(])?([\d.,](?:[\d.,'’\s]*[\d.,])?)([eE][-+]?\d+)?\s*(?:(%)|${CURRENCY})?(\)|-)?$`,
  "u",
);
/** Digits in groups of three, or of two and then three as in India, and a fraction. */
const GROUPED = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’\s])(?:\d{2,3}\2)*\d{3})(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.'’\s])(?:\d{3}\2)*\d{3})(?:,(\d*))?$/,
};

export function isPlain(cell: unknown): boolean {
  return typeof cell === "string" && PLAIN.test(cell);
}

/** A number as programs write it, or NaN. */
export function parsePlain(text: string): number {
  const value = PLAIN.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** A number that may have groups of digits, a currency, a percent sign (12% is 0.12) or an accountant's brackets; or NaN. */
export function parseNumber(text: string, decimal: Decimal): number {
  if (decimal === "." && PLAIN.test(text)) return parsePlain(text);
  const dressed =
    text.length <= 400 &&
    !/[²³¹¼-¾\u2070-\u209f]/.test(text) &&
    DRESSED.exec(
      text
        .normalize("NFKC")
        .replace(/^'|^="(.*)"$/, "$1")
        .replace(/[−–]/, "-"),
    );
  if (!dressed) return Number.NaN;
  const [, open, before, after, body, exponent = "e0", percent, close] = dressed;
  const grouped = GROUPED[decimal].exec(body);
  const signs = `${open ?? ""}${before ?? ""}${after ?? ""}${close ?? ""}`;
  if (!grouped || !["", "+", "-", "()"].includes(signs)) return Number.NaN;
  const digits = `${grouped[1].replace(/\D/g, "")}.${grouped[3] ?? ""}`;
  return parsePlain(
    `${signs === "" || signs === "+" ? "" : "-"}${digits}e${Number(exponent.slice(1)) - (percent ? 2 : 0)}`,
  );
}

export function looksLikeNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, ".")) || !Number.isNaN(parseNumber(text, ","));
}

/** What some cells show of their decimal mark. */
export interface DecimalEvidence {
  /** How many are numbers only with a decimal point, and only with a decimal comma. */
  points: number;
  commas: number;
  /** One that is a different number with each, such as 1,234. */
  doubtful: string | undefined;
}

export function decimalEvidence(cells: readonly unknown[]): DecimalEvidence {
  const evidence: DecimalEvidence = { points: 0, commas: 0, doubtful: undefined };
  for (const cell of cells) {
    if (evidence.points + evidence.commas >= 50) break;
    if (typeof cell !== "string" || !(cell.includes(".") || cell.includes(","))) continue;
    const point = !Number.isNaN(parseNumber(cell, "."));
    const comma = /,|\d\.\d{3}(?!\d)/.test(cell) && !Number.isNaN(parseNumber(cell, ","));
    if (point && comma) evidence.doubtful ??= cell;
    else if (point) evidence.points++;
    else if (comma) evidence.commas++;
  }
  return evidence;
}
