import { problem } from "../../support/data.js";
import { drivers as core, GOOD_ROW, recordOf } from "./core.js";

const WORDS = ["rain", "Sun", "wind", "naïve", "雪", "42", "fog!"];
const sentenceOf = (x) => x.map((value) => WORDS[Math.floor(Math.abs(value) * 40) % WORDS.length]).join(" ");
const textsOf = (x) => ({ subject: sentenceOf(x.slice(2)), body: x[0] > 0.8 ? null : sentenceOf(x) });
const nestedOf = (x) => ({
  ...textsOf(x),
  user: recordOf(x),
  scores: x.slice(0, 2),
  tags: [WORDS[Number(x[0] > 0)]],
  seen: new Date(Math.round(1.7e12 + 1e10 * x[1])),
  visits: BigInt(Math.round(100 * x[2])),
});

function encoderOf(make, refused) {
  return {
    ...core.encoder,
    examples: (count, seed) => problem("binary", count, { seed }).X.map((x) => [make(x)]),
    probe: (model) => problem("binary", 6, { seed: 99 }).X.map((x) => model.transform(make(x))),
    refusals: (model) =>
      [...refused, GOOD_ROW, null].flatMap((x) => [
        () => model.learn(x),
        () => model.transform(x),
        () => model.learnMany([{ novel: "a new text" }, x]),
      ]),
  };
}

const texts = encoderOf(textsOf, [{ body: 3 }, { body: ["a"] }]);
const nested = encoderOf(nestedOf, [{ fresh: "x", user: { a: Number.NaN } }, { seen: new Date(Number.NaN) }]);

export const drivers = {};
export const cases = {
  RecordEncoder: [{}, { driver: nested, longRows: 20_000 }],
  TextHasher: [{ driver: texts, longRows: 20_000 }],
};
