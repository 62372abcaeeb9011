// What records need beyond numbers and categories: text and dates.
export { sineOfTurns } from "../parse/cycles";
export { hashCharacters, hashWords, mergeEntries } from "../parse/ngrams";
