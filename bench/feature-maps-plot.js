// node bench/feature-maps-plot.js: draws docs/feature-maps.svg, each map's kernel error against its time for a row.
import { writeFileSync } from "node:fs";
import { create, GammaEstimator, matrix } from "freshet-ml";
import { readCsv, shuffled } from "../reproduce/data.js";
import { gaussianKernel, kernelError } from "./kernel-error.js";
import { linePlot } from "./plot.js";

const SIZES = [64, 256, 1024, 4096];
const MAPS = [
  ["FourierFeatures, unpaired", "FourierFeatures", { paired: false }, SIZES],
  ["FourierFeatures", "FourierFeatures", {}, SIZES],
  ["OrthogonalFourierFeatures", "OrthogonalFourierFeatures", {}, SIZES],
  ["BlockFourierFeatures", "BlockFourierFeatures", {}, SIZES],
  ["MaskedFourierFeatures, runs of 16", "MaskedFourierFeatures", { groupSize: 16 }, SIZES],
  ["OptimizedMaclaurinFeatures", "OptimizedMaclaurinFeatures", {}, SIZES],
  ["NystromFeatures", "NystromFeatures", {}, [16, 64, 256]],
];

const { X } = shuffled(readCsv("multiclass/usps.t.csv.gz"), 1);
const [sample, held] = [X.slice(0, 1000), X.slice(1000, 1128)];
const block = matrix(Float64Array.from(held.slice(0, 32).flat()), 32, held[0].length);
const { gamma } = new GammaEstimator().fit(sample);

/** The best of many single calls, most of which are too short for another process to interrupt. */
function microseconds(map) {
  const calls = Array.from({ length: 600 }, () => {
    const start = performance.now();
    map.transformMany(block);
    return performance.now() - start;
  });
  return (1000 * Math.min(...calls)) / block.rows;
}

const series = MAPS.map(([label, name, options, sizes]) => {
  const points = sizes.map((components) => {
    const maps = [1, 2, 3].map((seed) => create(name, { ...options, components, gamma, seed }).fit(sample));
    const error = maps.reduce((sum, map) => sum + kernelError(map, held, gaussianKernel(gamma)), 0) / maps.length;
    return [microseconds(maps[0]), 100 * error];
  });
  console.log(`${label}: ${points.map(([, error], i) => `${error.toFixed(1)}% at ${sizes[i]}`).join(", ")}`);
  return { name: label, points };
});

const x = { label: "Microseconds for a row", log: true };
const y = { label: "Error in the kernel matrix, %", log: true };
const title = "A Gaussian kernel on 256 inputs (USPS digits), as the number of outputs grows";
writeFileSync(new URL("../docs/feature-maps.svg", import.meta.url), linePlot({ title, x, y, series }));
