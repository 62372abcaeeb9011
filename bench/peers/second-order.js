// The Mahalanobis passive-aggressive update in plain JavaScript. JSON comes in and goes out.
// It has a process of its own, because V8 slows every typed array once a WebAssembly memory has grown.
import { readFileSync } from "node:fs";
import { plainSecondOrder } from "../plain-loops.js";
import { time } from "../timing.js";

const given = JSON.parse(readFileSync(0, "utf8"));
const X = given.X.map((x) => Float64Array.from(x));
console.log(
  JSON.stringify({
    cost: time(() => plainSecondOrder(X, given.y), X.length, 2),
    weights: [...plainSecondOrder(X, given.y)],
  }),
);
