// From a source to UTF-8: compression, files that are no text, byte-order marks and code pages.
import { describe, UsageError } from "../errors.js";
import { Bytes, chunksOf, gunzip } from "./bytes.js";
import { invalidFile, type ReadLog } from "./log.js";
import type { Source, TableOptions } from "./options.js";

/** With a schema little is left to infer, so rows that trickle through a pipe are not held back for longer than this. */
const PATIENCE = 500;

const WORKBOOK = "This is a spreadsheet workbook. Open it and save the sheet as CSV.";
const packed = (kind: string): string =>
  `This file is compressed with ${kind}. Unpack it first; only gzip is read directly.`;

/** What a file is, by its first bytes in hexadecimal, if it is something that cannot be read. */
function refusal(head: Uint8Array, name = ""): string | undefined {
  const magic = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (magic === "504b0304") {
    const office =
      /\.(xls[xmb]|ods|numbers)$/i.test(name) || /Content_Types|xl\/|_rels|docProps|spreadsheet/.test(latin1(head));
    return office
      ? WORKBOOK
      : "This is a zip archive or a spreadsheet workbook. Unpack an archive; save a workbook as CSV.";
  }
  if (magic === "d0cf11e0") return WORKBOOK;
  if (/^BZh\d1AY/.test(latin1(head.subarray(0, 8)))) return packed("bzip2");
  if (magic === "fd377a58") return packed("xz");
  if (magic === "28b52ffd") return packed("Zstandard");
  if (magic === "46525348" && head[5] === 0)
    return "This is a Freshet model, not data. Check the order of the arguments.";
  if (magic === "fffe0000" || magic === "0000feff") return "This file is in UTF-32. Save it as UTF-8.";
  return undefined;
}

export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 4096) text += String.fromCharCode(...bytes.subarray(i, i + 4096));
  return text;
}

/** Bytes 128 to 159. Some releases of Node decode them as control characters, so `TextDecoder` is not asked. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function windows1252(bytes: Uint8Array): string {
  return latin1(bytes).replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 128]);
}

function utf16Kind(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < head.length / 4 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

async function* transcode(chunks: AsyncIterable<Uint8Array>, decoder: TextDecoder): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  const western = decoder.encoding === "windows-1252";
  for await (const chunk of chunks)
    yield encoder.encode(western ? windows1252(chunk) : decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new UsageError(
      "INVALID_OPTION",
      `--encoding: ${describe(encoding)} is unknown here. Try a name such as utf-8, windows-1250 or shift_jis.`,
    );
  }
}

/** The bytes of a source, unpacked, and in UTF-8 unless they are Parquet or Windows-1252. */
export async function openBytes(source: Source, options: TableOptions, log: ReadLog): Promise<Bytes> {
  const wrap = (chunks: AsyncGenerator<Uint8Array>): Bytes =>
    new Bytes(chunks, options.signal, options.schema && PATIENCE);
  let bytes = wrap(chunksOf(source));
  try {
    const [first, second] = await bytes.head(2);
    if (first === 0x1f && second === 0x8b) bytes = wrap(gunzip(bytes.take()));
    const head = await bytes.head(512);
    if (head.length === 0) throw invalidFile("The file is empty.");
    if (isParquet(head)) return bytes;
    const refused = refusal(head, options.name);
    if (refused) throw invalidFile(refused);
    const encoding = options.encoding ?? utf16Kind(head);
    if (encoding === undefined) return bytes;
    if (!options.encoding) log.note("The text is in UTF-16.");
    const decoder = decoderFor(encoding);
    return wrap(transcode(bytes.take(), decoder));
  } catch (error) {
    bytes.close();
    throw error;
  }
}

export function isParquet(head: Uint8Array): boolean {
  return latin1(head.subarray(0, 4)) === "PAR1" && head[4] < 32 && head[4] !== 9 && head[4] !== 10 && head[4] !== 13;
}

const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Decodes whole characters as UTF-8, and each byte that is not UTF-8 as Windows-1252. */
export function decode(bytes: Uint8Array, log?: ReadLog): string {
  try {
    return utf8.decode(bytes);
  } catch {
    log?.note(
      "The text is not UTF-8, and is read as Windows-1252. If it is in another code page, name that with --encoding.",
    );
  }
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;
  return latin1(bytes).replace(sequence, (units) => {
    const raw = Uint8Array.from(units, (unit) => unit.charCodeAt(0));
    try {
      return raw.length > 1 ? utf8.decode(raw) : windows1252(raw);
    } catch {
      return windows1252(raw);
    }
  });
}
