import type { Block, Input, SparseRow } from "../core/data.js";
import { type Given, integer, invalidOption } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { Transformer } from "../core/transformer.js";
import { DataError, describe } from "../errors.js";
import { scratch, scratchBytes } from "../wasm/memory.js";
import { mergeEntries, mostNgrams, USUAL_NGRAMS, writeNgrams } from "./ngrams.js";

const options = {
  components: integer(1 << 18, 1, 1 << 24, "The number of columns that the n-grams share."),
  words: integer(USUAL_NGRAMS.words, 0, 8, "The longest run of words; 0 for none."),
  minCharacters: integer(USUAL_NGRAMS.minCharacters, 1, 16, "The shortest run of characters."),
  maxCharacters: integer(USUAL_NGRAMS.maxCharacters, 0, 16, "The longest run of characters; 0 for none."),
};

const asRecord = (x: Input | string): Input => (typeof x === "string" ? { text: x } : x);

/**
 * Turns a record of texts, such as `{ text }` or `{ subject, body }`, into a sparse row of hashed word and character
 * n-grams. Each text has length 1, and is read up to its 65,536th character. It keeps no vocabulary, and a row costs its
 * characters. For records that also hold numbers or categories use `RecordEncoder`, which hashes text in the same way.
 *
 * Weinberger, Dasgupta, Langford, Smola and Attenberg, "Feature Hashing for Large Scale Multitask Learning".
 *
 * @example
 * ```js
 * import { PassiveAggressiveClassifier, pipeline, TextHasher } from "freshet-ml";
 * const model = pipeline(new TextHasher(), new PassiveAggressiveClassifier());
 * model.learn({ text: "Win a free prize now" }, "spam");
 * model.learn({ text: "See you at lunch" }, "ham");
 * model.score({ text: "FREE prizes!" }) > model.score({ text: "lunch?" }); // true
 * ```
 */
export class TextHasher extends Transformer<typeof options, SparseRow> {
  static readonly spec: Spec = {
    name: "TextHasher",
    task: "encoder",
    summary: "Turns text into a sparse row of hashed word and character n-grams.",
    citation: 'Weinberger et al., "Feature Hashing for Large Scale Multitask Learning"',
    options,
  };

  readonly state = {};
  protected override readonly intake = "raw";

  constructor(given?: Given<typeof options>) {
    super(given);
    const { words, minCharacters, maxCharacters } = this.options;
    if (maxCharacters < minCharacters && (maxCharacters > 0 || words === 0)) {
      throw invalidOption(this.name, "maxCharacters", 'must be at least "minCharacters", or 0 if "words" is not');
    }
  }

  /** The keys and texts of a record, in the order of the keys. */
  private textsOf({ record }: Row): [key: string, text: string][] {
    if (!record) throw new DataError("INVALID_ROW", "TextHasher takes plain objects of strings, such as { text }.");
    return Object.keys(record)
      .sort()
      .flatMap((key): [string, string][] => {
        const value = record[key];
        if (typeof value === "string") return [[key, value]];
        if (value === null || value === undefined) return [];
        throw new DataError(
          "INVALID_ROW",
          `Column ${describe(key)} is ${describe(value)}, but TextHasher takes only strings. Use RecordEncoder.`,
        );
      });
  }

  override admit(row: Row): void {
    this.textsOf(row);
  }

  outputShape(): Row {
    return this.output.setSparse(0, -1, 0, this.options.components, false, 0);
  }

  protected apply(row: Row): Row {
    const { options } = this;
    const texts = this.textsOf(row);
    const most = texts.reduce((sum, [, text]) => sum + mostNgrams(text, options), 0);
    const values = scratch(most);
    const indices = scratchBytes(4 * most);
    let count = 0;
    for (const [key, text] of texts)
      count += writeNgrams(values + 8 * count, indices + 4 * count, key, text, options.components, options);
    if (texts.length > 1) count = mergeEntries(values, indices, count);
    return this.output.setSparse(values, indices, count, options.components, false, 0);
  }

  /** Transforms a record, or a string as `{ text }`. */
  override transform(x: Input | string): SparseRow {
    return super.transform(asRecord(x));
  }

  override transformMany(X: Block | readonly string[]): SparseRow[] {
    return super.transformMany(Array.isArray(X) ? X.map(asRecord) : (X as Block));
  }
}
