// npm run reproduce [-- NAME...] [--quick]: runs the papers' published experiments, and fails if a figure is off.
//
// Each file of papers/ exports `citation` and `experiments`. An experiment is `{ name, quick, run }`, and `run` returns
// figures `{ name, ours, published, reference, tolerance, bound }`. The target is `reference` (an independent NumPy
// prototype's figure, where the paper does not reproduce or prints none), or else `published`. `bound` may be "least" or
// "most", when only one side of the target counts.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({ options: { quick: { type: "boolean" } }, allowPositionals: true });
const known = readdirSync(new URL("papers", import.meta.url))
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -3));
const unknown = positionals.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`There is no paper called ${unknown.join(" or ")}. The papers are: ${known.join(", ")}.`);
  process.exit(2);
}

function holds({ ours, published, reference, tolerance = 0, bound }) {
  const target = reference ?? published;
  return (bound === "most" || ours >= target - tolerance) && (bound === "least" || ours <= target + tolerance);
}

const show = (value) => (value === undefined ? "" : String(Number(value.toPrecision(5))));
const line = (name, ...cells) =>
  console.log(`  ${name.padEnd(64)}${cells.map((text) => ` ${text}`.padStart(12)).join("")}`);

const tally = { passed: 0, failed: 0 };
for (const name of positionals.length > 0 ? positionals : known) {
  const { citation, experiments } = await import(`./papers/${name}.js`);
  if (!experiments.some((experiment) => experiment.quick)) throw new Error(`${name} has no quick experiment`);
  console.log(`\n${name}: ${citation}`);
  line("", "published", "reference", "ours", "tolerance", "verdict");
  for (const experiment of experiments.filter(({ quick }) => quick || !values.quick)) {
    for (const figure of await experiment.run()) {
      const ok = holds(figure);
      const sign = { least: "-", most: "+" }[figure.bound] ?? "±";
      const cells = [figure.published, figure.reference, figure.ours].map(show);
      line(`${experiment.name}: ${figure.name}`, ...cells, sign + show(figure.tolerance ?? 0), ok ? "holds" : "FAILS");
      tally[ok ? "passed" : "failed"]++;
    }
  }
}
console.log(`\nreproduce: ${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
